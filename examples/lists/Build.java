/** Builds a list by adding cells at its tail. */
public class Build {
    static class Data {
        int value;

        Data(int value) { this.value = value; }
    }

    static class Cell {
        Data data;
        Cell next;

        Cell(Data data, Cell next) {
            this.data = data;
            this.next = next;
        }
    }

    static Cell build(int length) {
        Cell head = null;
        Cell tail = null;
        for (int i = 1; i <= length; i++) {
            Cell cell = new Cell(new Data(i), null);
            if (tail == null) head = cell;
            else tail.next = cell;
            tail = cell;
        }
        return head;
    }

    public static void main(String[] args) {
        Cell list = build(10);

        // Parallel only if the cells still form a list and no two share their data.
        for (Cell cell = list; cell != null; cell = cell.next) cell.data.value *= 2; // expect: parallel

        for (Cell cell = list; cell != null; cell = cell.next) System.out.println(cell.data.value);
    }
}
