/** Unlinks cells from a list. */
public class Delete {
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

    static Cell delete(Cell head, int value) {
        Cell before = null;
        for (Cell cell = head; cell != null; cell = cell.next) {
            if (cell.data.value == value) {
                if (before == null) return cell.next;
                before.next = cell.next;
                break;
            }
            before = cell;
        }
        return head;
    }

    public static void main(String[] args) {
        Cell list = build(10);
        for (int value = 1; value < 15; value += 3) list = delete(list, value);

        // Parallel only if the cells still form a list and no two share their data.
        for (Cell cell = list; cell != null; cell = cell.next) cell.data.value *= 2; // expect: parallel

        for (Cell cell = list; cell != null; cell = cell.next) System.out.println(cell.data.value);
    }
}
