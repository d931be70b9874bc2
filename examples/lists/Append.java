/** Hangs one list from the end of another. */
public class Append {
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

    static Cell append(Cell front, Cell back) {
        if (front == null) return back;
        Cell last = front;
        while (last.next != null) last = last.next;
        last.next = back;
        return front;
    }

    public static void main(String[] args) {
        Cell list = append(build(4), build(6));

        // Parallel only if the cells still form a list and no two share their data.
        for (Cell cell = list; cell != null; cell = cell.next) cell.data.value *= 2; // expect: parallel

        for (Cell cell = list; cell != null; cell = cell.next) System.out.println(cell.data.value);
    }
}
