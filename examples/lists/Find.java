/** Searches a list, which leaves a pointer into its middle. */
public class Find {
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

    static Cell find(Cell head, int value) {
        Cell cell = head;
        while (cell != null && cell.data.value != value) cell = cell.next;
        return cell;
    }

    public static void main(String[] args) {
        Cell list = build(10);
        Cell found = find(list, 7);
        if (found != null) found.data.value = -7;

        // Parallel only if the cells still form a list and no two share their data.
        for (Cell cell = list; cell != null; cell = cell.next) cell.data.value *= 2; // expect: parallel

        for (Cell cell = list; cell != null; cell = cell.next) System.out.println(cell.data.value);
    }
}
