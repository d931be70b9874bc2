// The ranges meet only where a helper is sure to throw, and the later call would not wait for that.
public class RangesKeptApartByAThrow {
    static void check(int[] log, int at, int back) {
        for (int k = 0; k < 3; k++) System.out.println(log[at]);
        if (back > 0) throw new IllegalStateException();
    }

    static void visit(int[] a, int[] log, int from, int to, int back) {
        if (to - from < 2 || back < 0 || back > 1) {
            if (from < to) System.out.println(a[from] = a[from] * 3 + 1);
            return;
        }
        int middle = (from + to) / 2, start = middle - back;
        visit(a, log, from, middle, 0); // expect: serial
        if (start < middle) check(log, from, back);
        visit(a, log, start, to, 0);
    }

    public static void main(String[] args) {
        try {
            visit(new int[8], new int[8], 0, 8, args.length + 1);
        } catch (IllegalStateException e) {
            System.out.println("stopped");
        }
    }
}
