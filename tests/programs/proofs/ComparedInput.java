// A reference that a loop only compares with still has to be in the graph, or the equal case is lost.
public class ComparedInput {
    static class Box {
        int value;
    }

    static class Cell {
        Box box = new Box();
        Cell twin;
    }

    static void link(Cell[] cells, Cell anchor) {
        Cell marked = anchor.twin;
        for (int i = 0; i < cells.length; i++) {
            for (int k = 0; k < 9; k++) cells[i].box.value += k;
            if (cells[i] == marked) cells[i].box = cells[0].box;
        }
    }

    public static void main(String[] args) {
        Cell[] cells = new Cell[30];
        for (int i = 0; i < cells.length; i++) cells[i] = new Cell();
        cells[0].twin = cells[17];
        link(cells, cells[0]);
        for (int i = 0; i < cells.length; i++) { // expect: not-parallel
            for (int k = 0; k < 9; k++) cells[i].box.value = cells[i].box.value * 31 + i;
        }
        System.out.println(cells[17].box.value);
    }
}
