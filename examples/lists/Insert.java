/** Inserts cells into a sorted list. */
public class Insert {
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
        for (int i = length; i > 0; i--) head = new Cell(new Data(10 * i), head);
        return head;
    }

    static Cell insert(Cell head, Data data) {
        if (head == null || data.value <= head.data.value) return new Cell(data, head);
        Cell before = head;
        while (before.next != null && before.next.data.value < data.value) before = before.next;
        before.next = new Cell(data, before.next);
        return head;
    }

    public static void main(String[] args) {
        Cell list = build(6);
        for (int value = 5; value < 80; value += 20) list = insert(list, new Data(value));

        // Parallel only if the cells still form a list and no two share their data.
        for (Cell cell = list; cell != null; cell = cell.next) cell.data.value *= 2; // expect: parallel

        for (Cell cell = list; cell != null; cell = cell.next) System.out.println(cell.data.value);
    }
}
