package uma.sort;

import java.util.Comparator;

/** The stable sort of objects: binary insertion into short runs, which are then merged pairwise. */
public final class MergeSort {
    private static final int RUN = 32;

    private MergeSort() {}

    public static void sort(Object[] items, int from, int to, Comparator<?> order) {
        for (int start = from; start < to; start += RUN) sortRun(items, start, Vm.min(start + RUN, to), order);
        if (to - from <= RUN) return;
        Object[] spare = new Object[(to - from) / 2];
        for (long width = RUN; width < to - from; width *= 2) {
            for (long start = from; start + width < to; start += 2 * width) {
                merge(items, (int) start, (int) (start + width), (int) Vm.min(start + 2 * width, to), spare, order);
            }
        }
    }

    private static void sortRun(Object[] items, int from, int to, Comparator<?> order) {
        for (int end = sortedStart(items, from, to, order); end < to; end++) {
            Object item = items[end];
            int low = from;
            int high = end;
            while (low < high) {
                int middle = low + high >>> 1;
                if (Order.compare(order, item, items[middle]) < 0) high = middle;
                else low = middle + 1;
            }
            for (int i = end; i > low; i--) items[i] = items[i - 1];
            items[low] = item;
        }
    }

    /** Where the opening stretch that is already in order ends. One that strictly falls is turned round. */
    private static int sortedStart(Object[] items, int from, int to, Comparator<?> order) {
        if (to - from < 2) return to;
        boolean falls = Order.compare(order, items[from + 1], items[from]) < 0;
        int end = from + 2;
        while (end < to && Order.compare(order, items[end], items[end - 1]) < 0 == falls) end++;
        for (int low = from, high = end - 1; falls && low < high; low++, high--) {
            Object kept = items[low];
            items[low] = items[high];
            items[high] = kept;
        }
        return end;
    }

    /** Merges from the back, because the second part is never the longer and so fits in the spare array. */
    private static void merge(Object[] items, int from, int middle, int to, Object[] spare, Comparator<?> order) {
        if (Order.compare(order, items[middle], items[middle - 1]) >= 0) return;
        Vm.arrayCopy(items, middle, spare, 0, to - middle);
        int first = middle - 1;
        int second = to - middle - 1;
        for (int out = to - 1; second >= 0; out--) {
            boolean takesFirst = first >= from && Order.compare(order, spare[second], items[first]) < 0;
            items[out] = takesFirst ? items[first--] : spare[second--];
        }
    }
}
