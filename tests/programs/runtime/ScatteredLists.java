// Lists that are built bit by bit keep their order, sharing and identity when their cells are moved.
import java.util.HashSet;
import java.util.Set;

public class ScatteredLists {
    static class Cell {
        Cell next, twin;
        int[] small;
        String name;
        long value;
    }

    static Cell favourite;

    public static void main(String[] args) {
        Cell[] heads = new Cell[100];
        Set<Cell> known = new HashSet<>();
        Cell held = null;
        long checksum = 0;
        for (int step = 0; step < 60; step++) {
            for (int i = 0; i < heads.length; i++) {
                Cell cell = new Cell();
                cell.next = heads[i];
                cell.twin = heads[(i + 1) % heads.length];
                cell.small = new int[(i + step) % 80];
                cell.name = "cell " + step;
                heads[i] = cell;
                if (i % 17 == 0) known.add(cell);
                if (step == 3 && i == 5) favourite = held = cell;
            }
            for (Cell head : heads) {
                for (Cell cell = head; cell != null; cell = cell.next) {
                    cell.value += cell.small.length + cell.name.length() + (cell.twin == null ? 0 : cell.twin.value % 7);
                    if (cell == held && cell == favourite) checksum += 1000;
                    if (step % 20 == 0 && known.contains(cell)) checksum++;
                }
            }
        }
        for (Cell head : heads) checksum = checksum * 31 + head.next.next.value;
        System.out.println(checksum + " " + held.value);
    }
}
