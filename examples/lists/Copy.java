/** Copies a list's cells, in reverse order. The copy holds the original's data objects, each once. */
public class Copy {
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
        for (int i = length; i > 0; i--) head = new Cell(new Data(i), head);
        return head;
    }

    static Cell copy(Cell original) {
        Cell copy = null;
        for (Cell cell = original; cell != null; cell = cell.next) copy = new Cell(cell.data, copy);
        return copy;
    }

    public static void main(String[] args) {
        Cell list = copy(build(10));

        // Parallel only if the cells still form a list and no two share their data.
        for (Cell cell = list; cell != null; cell = cell.next) cell.data.value *= 2; // expect: parallel

        for (Cell cell = list; cell != null; cell = cell.next) System.out.println(cell.data.value);
    }
}
