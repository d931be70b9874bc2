// A handler keeps a site serial only if it could see what later iterations wrote.
import java.util.Scanner;

public class Handlers {
    static class Cell {
        int value;
        int spare;
    }

    static int mix(int x) {
        for (int k = 0; k < 12; k++) x = x * 1103515245 + k;
        return x >>> 8;
    }

    static void fillValues(Cell[] cells, int failAt) {
        for (int i = 0; i < cells.length; i++) cells[i].value = mix(i) / (i - failAt); // expect: not-parallel
    }

    static void fillSpares(Cell[] cells, int failAt) {
        for (int i = 0; i < cells.length; i++) cells[i].spare = mix(i) / (i - failAt); // expect: parallel
    }

    public static void main(String[] args) {
        Cell[] cells = new Cell[60];
        for (int i = 0; i < cells.length; i++) cells[i] = new Cell();
        try {
            fillValues(cells, 20);
        } catch (ArithmeticException e) {
            System.out.println(cells[19].value + " " + cells[50].value);
        }
        try {
            fillSpares(cells, 30);
        } catch (ArithmeticException e) {
            System.out.println(e.getMessage());
        }
        int[] parsed = new int[40];
        for (int i = 0; i < parsed.length; i++) { // expect: parallel
            try {
                parsed[i] = Integer.parseInt(i % 7 == 0 ? "x" : "1" + i);
            } catch (NumberFormatException e) {
                parsed[i] = -1;
            }
        }
        System.out.println(parsed[7] + " " + parsed[8]);
        try (Scanner in = new Scanner(System.in)) {
            long sum = 0;
            for (int i = 0; i < 50; i++) sum += mix(i) / (i + 1); // expect: parallel
            System.out.println(sum);
        }
    }
}
