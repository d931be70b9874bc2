// Near misses of calls on disjoint ranges: each pair of calls shares an element.
import java.util.Arrays;

public class RangesThatMeet {
    static void shareTheMiddle(int[] a, int low, int high) {
        if (high - low < 2) {
            a[low] = a[low] * 3 + a[high];
            return;
        }
        int middle = (low + high) / 2;
        shareTheMiddle(a, low, middle); // expect: not-parallel
        shareTheMiddle(a, middle, high);
    }

    static void onePastTheEnd(int[] a, int from, int to) {
        if (to - from < 4) {
            for (int i = from; i <= to; i++) a[i] = a[i] * 5 + from;
            return;
        }
        int middle = (from + to) >>> 1;
        onePastTheEnd(a, from, middle); // expect: not-parallel
        onePastTheEnd(a, middle, to);
    }

    static void scratchFromZero(int[] a, int[] scratch, int from, int to) {
        if (to - from < 2) return;
        int middle = (from + to) / 2;
        scratchFromZero(a, scratch, from, middle); // expect: not-parallel
        scratchFromZero(a, scratch, middle, to);
        int i = from, j = middle, k = 0;
        while (i < middle && j < to) scratch[k++] = a[i] <= a[j] ? a[i++] : a[j++];
        while (i < middle) scratch[k++] = a[i++];
        System.arraycopy(scratch, 0, a, from, k);
    }

    static void insertBelowTheRange(int[] a, int low, int high) {
        if (low == high) {
            int key = a[low], j = low - 1;
            for (; j >= 0 && a[j] > key; j--) a[j + 1] = a[j];
            a[j + 1] = key;
            return;
        }
        int middle = (low + high) / 2;
        insertBelowTheRange(a, low, middle); // expect: not-parallel
        insertBelowTheRange(a, middle + 1, high);
    }

    static void wrapAround(int[] a, int low, int high) {
        if (low >= high) {
            if (low == high) a[low + Integer.MAX_VALUE + 1 < 0 ? 0 : low] += low;
            return;
        }
        int middle = (low + high) / 2;
        wrapAround(a, low, middle); // expect: not-parallel
        wrapAround(a, middle + 1, high);
    }

    // The second call would start before the test that rules it out.
    static void apartUnlessItThrows(int[] a, int from, int to, int back) {
        if (to - from < 2 || back < 0 || back > 1) {
            if (from < to) a[from] = a[from] * 3 + back;
            return;
        }
        int middle = (from + to) / 2, start = middle - back;
        apartUnlessItThrows(a, from, middle, back * 2); // expect: serial
        if (start < middle && from < to) throw new IllegalStateException();
        apartUnlessItThrows(a, start, to, back * 2);
    }

    static int[] numbers() {
        int[] a = new int[65];
        for (int i = 0; i < a.length; i++) a[i] = i * 37 % 41;
        return a;
    }

    public static void main(String[] args) {
        int[] a = numbers(), b = numbers(), c = numbers(), d = numbers(), e = numbers();
        shareTheMiddle(a, 0, 64);
        onePastTheEnd(b, 0, 64);
        scratchFromZero(c, new int[64], 0, 64);
        insertBelowTheRange(d, 0, 64);
        wrapAround(e, 0, 64);
        apartUnlessItThrows(e, 0, 64, args.length);
        for (int[] row : new int[][] {a, b, c, d, e}) System.out.println(Arrays.hashCode(row));
    }
}
