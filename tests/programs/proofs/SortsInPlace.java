// Recursive calls on disjoint ranges of one array, in the usual ways of writing them.
import java.util.Arrays;

public class SortsInPlace {
    static void swap(int[] a, int i, int j) {
        int held = a[i];
        a[i] = a[j];
        a[j] = held;
    }

    static int partition(int[] a, int low, int high) {
        int pivot = a[high], last = low - 1;
        for (int j = low; j < high; j++) {
            if (a[j] <= pivot) swap(a, ++last, j);
        }
        swap(a, last + 1, high);
        return last + 1;
    }

    static void quick(int[] a, int low, int high) {
        if (low < high) {
            int at = partition(a, low, high);
            quick(a, low, at - 1); // expect: parallel
            quick(a, at + 1, high);
        }
    }

    static void threeWay(int[] a, int low, int high) {
        if (high <= low) return;
        int less = low, more = high, i = low, pivot = a[low + (high - low) / 2];
        while (i <= more) {
            if (a[i] < pivot) swap(a, less++, i++);
            else if (a[i] > pivot) swap(a, i, more--);
            else i++;
        }
        threeWay(a, low, less - 1); // expect: parallel
        threeWay(a, more + 1, high);
    }

    static void withScratch(int[] a, int[] scratch, int from, int to) {
        if (to - from < 8) {
            for (int i = from + 1; i < to; i++) {
                int key = a[i], j = i - 1;
                for (; j >= from && a[j] > key; j--) a[j + 1] = a[j];
                a[j + 1] = key;
            }
            return;
        }
        int middle = (from + to) >>> 1;
        withScratch(a, scratch, from, middle); // expect: parallel
        withScratch(a, scratch, middle, to);
        int i = from, j = middle, k = from;
        while (i < middle && j < to) scratch[k++] = a[i] <= a[j] ? a[i++] : a[j++];
        while (i < middle) scratch[k++] = a[i++];
        while (j < to) scratch[k++] = a[j++];
        System.arraycopy(scratch, from, a, from, to - from);
    }

    static void merge(int[] a, int left, int middle, int right) {
        int firstCount = middle - left + 1, secondCount = right - middle;
        int[] first = new int[firstCount], second = new int[secondCount];
        for (int i = 0; i < firstCount; i++) first[i] = a[left + i];
        for (int j = 0; j < secondCount; j++) second[j] = a[middle + 1 + j];
        int i = 0, j = 0, k = left;
        while (i < firstCount && j < secondCount) {
            if (first[i] <= second[j]) a[k] = first[i++];
            else a[k] = second[j++];
            k++;
        }
        while (i < firstCount) a[k++] = first[i++];
        while (j < secondCount) a[k++] = second[j++];
    }

    static void withHalves(int[] a, int left, int right) {
        if (left >= right) return;
        int middle = (left + right) / 2;
        withHalves(a, left, middle); // expect: parallel
        withHalves(a, middle + 1, right);
        merge(a, left, middle, right);
    }

    static long inversions(int[] a, int from, int to) {
        if (to - from <= 1) return 0;
        int middle = from + (to - from) / 2;
        long count = inversions(a, from, middle) + inversions(a, middle, to); // expect: parallel
        int[] first = Arrays.copyOfRange(a, from, middle), second = Arrays.copyOfRange(a, middle, to);
        for (int i = 0, j = 0, k = from; k < to; k++) {
            if (j == second.length || i < first.length && first[i] <= second[j]) {
                a[k] = first[i++];
            } else {
                a[k] = second[j++];
                count += first.length - i;
            }
        }
        return count;
    }

    static void words(String[] a, String[] copy, int low, int high) {
        if (low == high) return;
        int middle = (low + high) >> 1;
        words(a, copy, low, middle); // expect: parallel
        words(a, copy, middle + 1, high);
        for (int k = low; k <= high; k++) copy[k] = a[k];
        int i = low, j = middle + 1;
        for (int k = low; k <= high; k++) {
            if (i > middle) a[k] = copy[j++];
            else if (j > high) a[k] = copy[i++];
            else if (copy[j].length() < copy[i].length()) a[k] = copy[j++];
            else a[k] = copy[i++];
        }
    }

    public static void main(String[] args) {
        int[][] rows = new int[5][300];
        String[] texts = new String[40];
        for (int i = 0; i < 1500; i++) rows[i % 5][i / 5] = i * i * 7919 % 1009;
        for (int i = 0; i < texts.length; i++) texts[i] = "w" + rows[0][i] * i;
        quick(rows[0], 0, 299);
        threeWay(rows[1], 0, 299);
        withScratch(rows[2], new int[300], 0, 300);
        withHalves(rows[3], 0, 299);
        System.out.println(inversions(rows[4], 0, 300));
        words(texts, new String[40], 0, 39);
        for (int[] row : rows) System.out.println(Arrays.hashCode(row));
        System.out.println(String.join(" ", texts));
    }
}
