// The ranges meet unless a check between the calls fails, and the later call would not wait for it.
public class RangesCheckedTooLate {
    static void require(int[] limits, int at, int start, int middle) {
        int total = 0;
        for (int k = 0; k < 3; k++) total += limits[at];
        if (start < middle) throw new IllegalStateException("overlap " + total);
    }

    static void checkedByCallee(int[] a, int[] limits, int from, int to, int back) {
        if (to - from < 2 || back < 0 || back > 1) {
            if (from < to) System.out.println(++a[from]);
            return;
        }
        int middle = (from + to) / 2, start = middle - back;
        checkedByCallee(a, limits, from, middle, 0); // expect: serial
        require(limits, from, start, middle);
        checkedByCallee(a, limits, start, to, 0);
    }

    static void checkedBeforeBoth(int[] a, int from, int to, int back) {
        if (to - from < 2 || back < 0 || back > 1) {
            if (from < to) System.out.println(++a[from]);
            return;
        }
        int middle = (from + to) / 2, start = middle - back;
        if (start < middle) throw new IllegalStateException("overlap");
        checkedBeforeBoth(a, from, middle, 0); // expect: not-serial
        checkedBeforeBoth(a, start, to, 0);
    }

    static void checkedThroughFlag(int[] a, int from, int to, int back) {
        if (to - from < 2 || back < 0 || back > 1) {
            if (from < to) System.out.println(++a[from]);
            return;
        }
        int middle = (from + to) / 2;
        checkedThroughFlag(a, from, middle, 0); // expect: serial
        boolean overlaps = back > 0;
        int start = overlaps ? middle - 1 : middle;
        if (overlaps) throw new IllegalStateException("overlap");
        checkedThroughFlag(a, start, to, 0);
    }

    public static void main(String[] args) {
        checkedBeforeBoth(new int[4], 0, 4, args.length);
        checkedByCallee(new int[4], new int[4], 0, 4, args.length);
        checkedThroughFlag(new int[4], 0, 4, args.length);
    }
}
