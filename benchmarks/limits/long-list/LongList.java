/** Builds a list of 50 million cells, which has to survive collections, and walks it. */
public class LongList {
    static class Cell {
        final int value;
        final Cell next;

        Cell(int value, Cell next) {
            this.value = value;
            this.next = next;
        }
    }

    static Object garbage;

    public static void main(String[] args) {
        Cell head = null;
        for (int i = 0; i < 50_000_000; i++) head = new Cell(i, head);
        for (int i = 0; i < 1000; i++) garbage = new byte[1 << 20];
        long sum = 0;
        for (Cell cell = head; cell != null; cell = cell.next) sum += cell.value;
        System.out.println(sum);
    }
}
