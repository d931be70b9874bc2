// Divide and conquer over copies of an array, beside splits of one array whose halves overlap.
import java.util.Arrays;

public class Ranges {
    static void fillInclusive(int[] a, int from, int to) {
        if (to - from < 8) {
            for (int i = from; i <= to; i++) a[i] = a[i] * 31 + from;
            return;
        }
        int middle = (from + to) >>> 1;
        fillInclusive(a, from, middle); // expect: not-parallel
        fillInclusive(a, middle, to);
    }

    static void smooth(int[] a, int from, int to) {
        if (to - from < 8) {
            for (int i = from; i < to; i++) a[i] += i > 0 ? a[i - 1] : 0;
            return;
        }
        int middle = from + (to - from) / 2;
        smooth(a, from, middle); // expect: not-parallel
        smooth(a, middle, to);
    }

    static int[] sortedCopy(int[] a) {
        if (a.length < 2) return a;
        int[] left = sortedCopy(Arrays.copyOfRange(a, 0, a.length / 2)); // expect: parallel
        int[] right = sortedCopy(Arrays.copyOfRange(a, a.length / 2, a.length));
        int[] all = new int[a.length];
        for (int i = 0, j = 0, k = 0; k < all.length; k++) {
            all[k] = j == right.length || i < left.length && left[i] <= right[j] ? left[i++] : right[j++];
        }
        return all;
    }

    static int[] scrambled(int length) {
        int[] a = new int[length];
        for (int i = 0; i < length; i++) a[i] = i * 7919 % 1009;
        return a;
    }

    public static void main(String[] args) {
        int[] a = scrambled(300);
        int[] b = scrambled(310);
        fillInclusive(a, 0, a.length - 1);
        smooth(b, 0, b.length);
        System.out.println(Arrays.hashCode(a) + " " + Arrays.hashCode(b) + " " + Arrays.hashCode(sortedCopy(a)));
    }
}
