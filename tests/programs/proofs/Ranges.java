// Divide and conquer over ranges of one array, beside splits whose halves overlap.
import java.util.Arrays;

public class Ranges {
    static void mergeSort(int[] a, int[] spare, int low, int high) {
        if (low >= high) return;
        int middle = (low + high) / 2;
        mergeSort(a, spare, low, middle); // expect: parallel
        mergeSort(a, spare, middle + 1, high);
        merge(a, spare, low, middle, high);
    }

    static void merge(int[] a, int[] spare, int low, int middle, int high) {
        for (int k = low; k <= high; k++) spare[k] = a[k];
        int i = low, j = middle + 1;
        for (int k = low; k <= high; k++) {
            if (i > middle) a[k] = spare[j++];
            else if (j > high) a[k] = spare[i++];
            else if (spare[j] < spare[i]) a[k] = spare[j++];
            else a[k] = spare[i++];
        }
    }

    static void quickSort(int[] a, int low, int high) {
        if (low < high) {
            int at = partition(a, low, high);
            quickSort(a, low, at - 1); // expect: parallel
            quickSort(a, at + 1, high);
        }
    }

    static int partition(int[] a, int low, int high) {
        int pivot = a[high];
        int i = low - 1;
        for (int j = low; j < high; j++) {
            if (a[j] <= pivot) swap(a, ++i, j);
        }
        swap(a, i + 1, high);
        return i + 1;
    }

    static void swap(int[] a, int i, int j) {
        int held = a[i];
        a[i] = a[j];
        a[j] = held;
    }

    static void fill(int[] a, int from, int to) {
        if (to - from < 8) {
            for (int i = from; i < to; i++) a[i] = a[i] * 31 + i;
            return;
        }
        int middle = (from + to) >>> 1;
        fill(a, from, middle); // expect: parallel
        fill(a, middle, to);
    }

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
        mergeSort(a, new int[a.length], 0, a.length - 1);
        int[] b = scrambled(310);
        quickSort(b, 0, b.length - 1);
        fill(a, 0, a.length);
        fillInclusive(a, 0, a.length - 1);
        smooth(b, 0, b.length);
        System.out.println(Arrays.hashCode(a) + " " + Arrays.hashCode(b) + " " + Arrays.hashCode(sortedCopy(a)));
    }
}
