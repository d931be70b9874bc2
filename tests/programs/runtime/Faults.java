// Each failed check throws the right exception, whether it is caught in the same method or further up.
public class Faults {
    interface Marked {}
    static class Cell { int value; Cell next; int get() { return value; } }
    static class Special extends Cell implements Marked { int get() { return 1; } }
    static class Other implements Marked {}

    static Cell[] cells = {null, new Cell(), new Special()};
    static int[] numbers = {0, 3, -1};

    static int fail(int kind, int depth) {
        if (depth > 0) return 1 + fail(kind, depth - 1);
        Object[] marked = new Marked[] {new Other(), null};
        switch (kind) {
            case 0: return cells[0].value;
            case 1: cells[1].next.value = 4; return 0;
            case 2: return cells[0].get();
            case 3: return numbers[numbers[1]];
            case 4: return numbers[numbers[2]];
            case 5: return 7 / numbers[0];
            case 6: return (int) (7L % numbers[0]);
            case 7: return new int[numbers[2]].length;
            case 8: return ((Special) cells[1]).get();
            case 9: return ((Marked) cells[1]) == null ? 0 : 1;
            case 10: marked[1] = cells[1]; return 0;
            default: marked[1] = cells[2]; marked[0] = cells[0]; return ((Special) cells[0]) == null ? 5 : 6;
        }
    }

    public static void main(String[] args) {
        long kept = 1;
        double alsoKept = 1;
        for (int kind = 0; kind < 12; kind++) {
            try {
                kept *= 3;
                alsoKept /= 2;
                System.out.println(fail(kind, 3));
            } catch (NullPointerException | ClassCastException e) {
                System.out.println(kept + " " + alsoKept + " " + e.getClass().getName());
            } catch (RuntimeException e) {
                System.out.println(kept + " " + alsoKept + " " + e);
            }
        }
        int caught = 0;
        for (int i = 0; i < 3000; i++) {
            try {
                caught += cells[i % 4].value + 10 / numbers[i % 3];
            } catch (NullPointerException e) {
                caught += 1000;
            } catch (ArithmeticException | ArrayIndexOutOfBoundsException e) {
                caught += 1000000;
            }
        }
        System.out.println(caught);
    }
}
