// Each cell owns its tally on entry, but an iteration swaps in a shared one before its callee loads it.
public class StoredThenLoaded {
    static class Tally {
        int count;
    }

    static class Cell {
        Tally tally = new Tally();
        Cell next;
    }

    static void count(Cell cell, int rounds) {
        for (int k = 0; k < rounds; k++) cell.tally.count = cell.tally.count * 3 + rounds;
    }

    public static void main(String[] args) {
        Cell head = null;
        for (int i = 0; i < 10; i++) {
            Cell cell = new Cell();
            cell.next = head;
            head = cell;
        }
        Tally shared = new Tally();
        int position = 0;
        for (Cell cell = head; cell != null; cell = cell.next, position++) { // expect: not-parallel
            if (position % 4 == 1) cell.tally = shared;
            count(cell, position + 2);
        }
        System.out.println(shared.count + " " + head.tally.count);
    }
}
