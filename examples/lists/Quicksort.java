/** Sorts a list in place: splits it around its first cell, sorts both parts, and joins them. */
public class Quicksort {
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
        for (int i = length; i > 0; i--) head = new Cell(new Data(i * 7 % 13), head);
        return head;
    }

    static Cell append(Cell front, Cell back) {
        if (front == null) return back;
        Cell last = front;
        while (last.next != null) last = last.next;
        last.next = back;
        return front;
    }

    static Cell sort(Cell pivot) {
        if (pivot == null) return null;
        Cell smaller = null;
        Cell larger = null;
        Cell cell = pivot.next;
        pivot.next = null;
        while (cell != null) {
            Cell rest = cell.next;
            if (cell.data.value < pivot.data.value) {
                cell.next = smaller;
                smaller = cell;
            } else {
                cell.next = larger;
                larger = cell;
            }
            cell = rest;
        }
        smaller = sort(smaller);
        larger = sort(larger);
        pivot.next = larger;
        return append(smaller, pivot);
    }

    public static void main(String[] args) {
        Cell list = sort(build(12));

        // Parallel only if the cells still form a list and no two share their data.
        for (Cell cell = list; cell != null; cell = cell.next) cell.data.value *= 2; // expect: parallel

        for (Cell cell = list; cell != null; cell = cell.next) System.out.println(cell.data.value);
    }
}
