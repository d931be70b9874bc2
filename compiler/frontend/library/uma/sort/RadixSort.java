package uma.sort;

/** The sort of primitives. Each type is mapped to longs in the same order, and those are sorted a byte at a time. */
public final class RadixSort {
    private static final int INSERTION_LIMIT = 64;

    private RadixSort() {}

    /** Returns the keys in order, in this array or another. */
    public static long[] sorted(long[] keys) {
        if (keys.length <= INSERTION_LIMIT) return byInsertion(keys);
        long least = keys[0];
        for (long key : keys) least = Vm.min(least, key);
        long varying = 0;
        for (long key : keys) varying |= key - least;

        long[] spare = new long[keys.length];
        for (int shift = 0; shift < 64; shift += 8) {
            if ((varying >>> shift & 255) == 0) continue;
            distribute(keys, spare, least, shift);
            long[] emptied = keys;
            keys = spare;
            spare = emptied;
        }
        return keys;
    }

    private static void distribute(long[] keys, long[] target, long least, int shift) {
        int[] starts = new int[257];
        for (long key : keys) starts[((int) (key - least >>> shift) & 255) + 1]++;
        for (int digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
        for (long key : keys) target[starts[(int) (key - least >>> shift) & 255]++] = key;
    }

    private static long[] byInsertion(long[] keys) {
        for (int end = 1; end < keys.length; end++) {
            long key = keys[end];
            int hole = end;
            for (; hole > 0 && keys[hole - 1] > key; hole--) keys[hole] = keys[hole - 1];
            keys[hole] = key;
        }
        return keys;
    }

    /** A key in the order of {@code Double.compare}. */
    public static long keyOf(double value) { return flipIfNegative(Double.doubleToLongBits(value)); }

    public static double valueOf(long key) { return Vm.bitcast(flipIfNegative(key)); }

    private static long flipIfNegative(long bits) { return bits ^ (bits >> 63 >>> 1); }
}
