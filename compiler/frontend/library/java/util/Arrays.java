package java.util;

import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import uma.DeepArrays;
import uma.sort.MergeSort;
import uma.sort.Order;
import uma.sort.RadixSort;

/** Algorithms on arrays. Java needs each of them once for every element type. */
public final class Arrays {
    private Arrays() {}

    public static <T> List<T> asList(T... items) { return new ArrayView<T>(items); }
    public static boolean deepEquals(Object[] a, Object[] b) { return DeepArrays.equal(a, b); }
    public static int deepHashCode(Object[] a) { return DeepArrays.hash(a); }
    public static String deepToString(Object[] a) { return DeepArrays.text(a); }

    public static int[] copyOf(int[] a, int length) { return filled(new int[length], length, a, a.length, 0); }
    public static long[] copyOf(long[] a, int length) { return filled(new long[length], length, a, a.length, 0); }
    public static double[] copyOf(double[] a, int length) { return filled(new double[length], length, a, a.length, 0); }
    public static float[] copyOf(float[] a, int length) { return filled(new float[length], length, a, a.length, 0); }
    public static char[] copyOf(char[] a, int length) { return filled(new char[length], length, a, a.length, 0); }
    public static short[] copyOf(short[] a, int length) { return filled(new short[length], length, a, a.length, 0); }
    public static byte[] copyOf(byte[] a, int length) { return filled(new byte[length], length, a, a.length, 0); }

    public static boolean[] copyOf(boolean[] a, int length) {
        return filled(new boolean[length], length, a, a.length, 0);
    }

    public static <T> T[] copyOf(T[] a, int length) { return filled(emptyLike(a, length), length, a, a.length, 0); }

    public static int[] copyOfRange(int[] a, int from, int to) {
        return filled(new int[span(a.length, from, to)], to - from, a, a.length, from);
    }

    public static long[] copyOfRange(long[] a, int from, int to) {
        return filled(new long[span(a.length, from, to)], to - from, a, a.length, from);
    }

    public static double[] copyOfRange(double[] a, int from, int to) {
        return filled(new double[span(a.length, from, to)], to - from, a, a.length, from);
    }

    public static float[] copyOfRange(float[] a, int from, int to) {
        return filled(new float[span(a.length, from, to)], to - from, a, a.length, from);
    }

    public static char[] copyOfRange(char[] a, int from, int to) {
        return filled(new char[span(a.length, from, to)], to - from, a, a.length, from);
    }

    public static short[] copyOfRange(short[] a, int from, int to) {
        return filled(new short[span(a.length, from, to)], to - from, a, a.length, from);
    }

    public static byte[] copyOfRange(byte[] a, int from, int to) {
        return filled(new byte[span(a.length, from, to)], to - from, a, a.length, from);
    }

    public static boolean[] copyOfRange(boolean[] a, int from, int to) {
        return filled(new boolean[span(a.length, from, to)], to - from, a, a.length, from);
    }

    public static <T> T[] copyOfRange(T[] a, int from, int to) {
        return filled(emptyLike(a, span(a.length, from, to)), to - from, a, a.length, from);
    }

    public static void fill(int[] a, int value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(int[] a, int from, int to, int value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void fill(long[] a, long value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(long[] a, int from, int to, long value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void fill(double[] a, double value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(double[] a, int from, int to, double value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void fill(float[] a, float value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(float[] a, int from, int to, float value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void fill(char[] a, char value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(char[] a, int from, int to, char value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void fill(short[] a, short value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(short[] a, int from, int to, short value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void fill(byte[] a, byte value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(byte[] a, int from, int to, byte value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void fill(boolean[] a, boolean value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(boolean[] a, int from, int to, boolean value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void fill(Object[] a, Object value) {
        for (int i = 0; i < a.length; i++) a[i] = value;
    }

    public static void fill(Object[] a, int from, int to, Object value) {
        checkRange(a.length, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    public static void setAll(int[] a, IntUnaryOperator make) {
        for (int i = 0; i < a.length; i++) a[i] = make.applyAsInt(i);
    }

    public static void setAll(long[] a, IntToLongFunction make) {
        for (int i = 0; i < a.length; i++) a[i] = make.applyAsLong(i);
    }

    public static void setAll(double[] a, IntToDoubleFunction make) {
        for (int i = 0; i < a.length; i++) a[i] = make.applyAsDouble(i);
    }

    public static <T> void setAll(T[] a, IntFunction<? extends T> make) {
        for (int i = 0; i < a.length; i++) a[i] = make.apply(i);
    }

    public static boolean equals(int[] a, int[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && a[i] == b[i]) i++;
        return i == a.length;
    }

    public static boolean equals(long[] a, long[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && a[i] == b[i]) i++;
        return i == a.length;
    }

    public static boolean equals(double[] a, double[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && Double.compare(a[i], b[i]) == 0) i++;
        return i == a.length;
    }

    public static boolean equals(float[] a, float[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && Float.compare(a[i], b[i]) == 0) i++;
        return i == a.length;
    }

    public static boolean equals(char[] a, char[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && a[i] == b[i]) i++;
        return i == a.length;
    }

    public static boolean equals(short[] a, short[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && a[i] == b[i]) i++;
        return i == a.length;
    }

    public static boolean equals(byte[] a, byte[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && a[i] == b[i]) i++;
        return i == a.length;
    }

    public static boolean equals(boolean[] a, boolean[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && a[i] == b[i]) i++;
        return i == a.length;
    }

    public static boolean equals(Object[] a, Object[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        int i = 0;
        while (i < a.length && Objects.equals(a[i], b[i])) i++;
        return i == a.length;
    }

    public static int hashCode(int[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (int element : a) hash = 31 * hash + element;
        return hash;
    }

    public static int hashCode(long[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (long element : a) hash = 31 * hash + Long.hashCode(element);
        return hash;
    }

    public static int hashCode(double[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (double element : a) hash = 31 * hash + Double.hashCode(element);
        return hash;
    }

    public static int hashCode(float[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (float element : a) hash = 31 * hash + Float.hashCode(element);
        return hash;
    }

    public static int hashCode(char[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (char element : a) hash = 31 * hash + element;
        return hash;
    }

    public static int hashCode(short[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (short element : a) hash = 31 * hash + element;
        return hash;
    }

    public static int hashCode(byte[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (byte element : a) hash = 31 * hash + element;
        return hash;
    }

    public static int hashCode(boolean[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (boolean element : a) hash = 31 * hash + Boolean.hashCode(element);
        return hash;
    }

    public static int hashCode(Object[] a) {
        if (a == null) return 0;
        int hash = 1;
        for (Object element : a) hash = 31 * hash + Objects.hashCode(element);
        return hash;
    }

    public static String toString(int[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }
    public static String toString(long[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }
    public static String toString(double[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }
    public static String toString(float[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }
    public static String toString(char[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }
    public static String toString(short[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }
    public static String toString(byte[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }
    public static String toString(boolean[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }
    public static String toString(Object[] a) { return a == null ? "null" : text(a.length, i -> Strings.of(a[i])); }

    public static void sort(int[] a) { sort(a, 0, a.length); }
    public static void sort(long[] a) { sort(a, 0, a.length); }
    public static void sort(double[] a) { sort(a, 0, a.length); }
    public static void sort(float[] a) { sort(a, 0, a.length); }
    public static void sort(char[] a) { sort(a, 0, a.length); }
    public static void sort(short[] a) { sort(a, 0, a.length); }
    public static void sort(byte[] a) { sort(a, 0, a.length); }
    public static void sort(Object[] a) { sort(a, 0, a.length); }
    public static void sort(Object[] a, int from, int to) { sort(a, from, to, null); }
    public static <T> void sort(T[] a, Comparator<? super T> order) { MergeSort.sort(a, 0, a.length, order); }

    public static <T> void sort(T[] a, int from, int to, Comparator<? super T> order) {
        checkRange(a.length, from, to);
        MergeSort.sort(a, from, to, order);
    }

    public static void sort(int[] a, int from, int to) {
        long[] keys = new long[checkRange(a.length, from, to)];
        for (int i = from; i < to; i++) keys[i - from] = a[i];
        keys = RadixSort.sorted(keys);
        for (int i = from; i < to; i++) a[i] = (int) keys[i - from];
    }

    public static void sort(long[] a, int from, int to) {
        long[] keys = new long[checkRange(a.length, from, to)];
        for (int i = from; i < to; i++) keys[i - from] = a[i];
        keys = RadixSort.sorted(keys);
        for (int i = from; i < to; i++) a[i] = keys[i - from];
    }

    public static void sort(double[] a, int from, int to) {
        long[] keys = new long[checkRange(a.length, from, to)];
        for (int i = from; i < to; i++) keys[i - from] = RadixSort.keyOf(a[i]);
        keys = RadixSort.sorted(keys);
        for (int i = from; i < to; i++) a[i] = RadixSort.valueOf(keys[i - from]);
    }

    public static void sort(float[] a, int from, int to) {
        long[] keys = new long[checkRange(a.length, from, to)];
        for (int i = from; i < to; i++) keys[i - from] = RadixSort.keyOf(a[i]);
        keys = RadixSort.sorted(keys);
        for (int i = from; i < to; i++) a[i] = (float) RadixSort.valueOf(keys[i - from]);
    }

    public static void sort(char[] a, int from, int to) {
        long[] keys = new long[checkRange(a.length, from, to)];
        for (int i = from; i < to; i++) keys[i - from] = a[i];
        keys = RadixSort.sorted(keys);
        for (int i = from; i < to; i++) a[i] = (char) keys[i - from];
    }

    public static void sort(short[] a, int from, int to) {
        long[] keys = new long[checkRange(a.length, from, to)];
        for (int i = from; i < to; i++) keys[i - from] = a[i];
        keys = RadixSort.sorted(keys);
        for (int i = from; i < to; i++) a[i] = (short) keys[i - from];
    }

    public static void sort(byte[] a, int from, int to) {
        long[] keys = new long[checkRange(a.length, from, to)];
        for (int i = from; i < to; i++) keys[i - from] = a[i];
        keys = RadixSort.sorted(keys);
        for (int i = from; i < to; i++) a[i] = (byte) keys[i - from];
    }

    public static int binarySearch(int[] a, int key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(long[] a, long key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(double[] a, double key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(float[] a, float key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(char[] a, char key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(short[] a, short key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(byte[] a, byte key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(Object[] a, Object key) { return binarySearch(a, 0, a.length, key); }

    public static int binarySearch(Object[] a, int from, int to, Object key) {
        return binarySearch(a, from, to, key, null);
    }

    public static <T> int binarySearch(T[] a, T key, Comparator<? super T> order) {
        return binarySearch(a, 0, a.length, key, order);
    }

    public static <T> int binarySearch(T[] a, int from, int to, T key, Comparator<? super T> order) {
        return search(from, checkRange(a.length, from, to), i -> Order.compare(order, a[i], key));
    }

    public static int binarySearch(int[] a, int from, int to, int key) {
        return search(from, checkRange(a.length, from, to), i -> Integer.compare(a[i], key));
    }

    public static int binarySearch(long[] a, int from, int to, long key) {
        return search(from, checkRange(a.length, from, to), i -> Long.compare(a[i], key));
    }

    public static int binarySearch(double[] a, int from, int to, double key) {
        return search(from, checkRange(a.length, from, to), i -> Double.compare(a[i], key));
    }

    public static int binarySearch(float[] a, int from, int to, float key) {
        return search(from, checkRange(a.length, from, to), i -> Float.compare(a[i], key));
    }

    public static int binarySearch(char[] a, int from, int to, char key) {
        return search(from, checkRange(a.length, from, to), i -> Character.compare(a[i], key));
    }

    public static int binarySearch(short[] a, int from, int to, short key) {
        return search(from, checkRange(a.length, from, to), i -> Short.compare(a[i], key));
    }

    public static int binarySearch(byte[] a, int from, int to, byte key) {
        return search(from, checkRange(a.length, from, to), i -> Byte.compare(a[i], key));
    }

    public static int compare(int[] a, int[] b) {
        if (a == null || b == null) return Boolean.compare(a != null, b != null);
        return firstDifference(a.length, b.length, i -> Integer.compare(a[i], b[i]));
    }

    public static int compare(long[] a, long[] b) {
        if (a == null || b == null) return Boolean.compare(a != null, b != null);
        return firstDifference(a.length, b.length, i -> Long.compare(a[i], b[i]));
    }

    public static int compare(double[] a, double[] b) {
        if (a == null || b == null) return Boolean.compare(a != null, b != null);
        return firstDifference(a.length, b.length, i -> Double.compare(a[i], b[i]));
    }

    public static int compare(char[] a, char[] b) {
        if (a == null || b == null) return Boolean.compare(a != null, b != null);
        return firstDifference(a.length, b.length, i -> Character.compare(a[i], b[i]));
    }

    public static int mismatch(int[] a, int[] b) {
        return firstMismatch(a.length, b.length, i -> a[i] != b[i]);
    }

    public static int mismatch(long[] a, long[] b) {
        return firstMismatch(a.length, b.length, i -> a[i] != b[i]);
    }

    public static int mismatch(char[] a, char[] b) {
        return firstMismatch(a.length, b.length, i -> a[i] != b[i]);
    }

    public static int mismatch(byte[] a, byte[] b) {
        return firstMismatch(a.length, b.length, i -> a[i] != b[i]);
    }

    public static int mismatch(double[] a, double[] b) {
        return firstMismatch(a.length, b.length, i -> Double.compare(a[i], b[i]) != 0);
    }

    public static int mismatch(Object[] a, Object[] b) {
        return firstMismatch(a.length, b.length, i -> !Objects.equals(a[i], b[i]));
    }

    private static int firstMismatch(int aLength, int bLength, java.util.function.IntPredicate differs) {
        int common = Vm.min(aLength, bLength);
        for (int i = 0; i < common; i++) {
            if (differs.test(i)) return i;
        }
        return aLength == bLength ? -1 : common;
    }

    /** The first elements of an array of any class of objects, in a fresh {@code Object[]}. */
    static Object[] asObjects(Object[] items, int count) {
        Object[] copy = new Object[count];
        Vm.arrayCopy(items, 0, copy, 0, count);
        return copy;
    }

    /** Binary search, given how the element at an index compares with the key. */
    static int search(int from, int count, IntUnaryOperator sideAt) {
        int low = from;
        int high = from + count - 1;
        while (low <= high) {
            int middle = low + high >>> 1;
            int side = sideAt.applyAsInt(middle);
            if (side == 0) return middle;
            if (side < 0) low = middle + 1;
            else high = middle - 1;
        }
        return -low - 1;
    }

    private static int firstDifference(int aLength, int bLength, IntUnaryOperator sideAt) {
        for (int i = 0; i < aLength && i < bLength; i++) {
            int side = sideAt.applyAsInt(i);
            if (side != 0) return side;
        }
        return aLength - bLength;
    }

    private static String text(int length, IntFunction<String> textAt) {
        StringBuilder text = new StringBuilder("[");
        for (int i = 0; i < length; i++) text.append(i == 0 ? "" : ", ").append(textAt.apply(i));
        return text.append(']').toString();
    }

    private static <A> A filled(A target, int length, A source, int sourceLength, int from) {
        Vm.arrayCopy(source, from, target, 0, Vm.min(length, sourceLength - from));
        return target;
    }

    private static <T> T[] emptyLike(T[] model, int length) {
        if (model == null) throw Misuse.nullElement();
        if (length < 0) Faults.negativeArraySize(length);
        return (T[]) Vm.newArrayLike(model, length);
    }

    /** The length of a range that may reach past the array's end. */
    private static int span(int length, int from, int to) {
        if (from > to) throw new IllegalArgumentException(from + " > " + to);
        if (from < 0 || from > length) throw new ArrayIndexOutOfBoundsException(from);
        return to - from;
    }

    /** The length of a range inside the array. */
    private static int checkRange(int length, int from, int to) {
        if (from > to) throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
        if (from < 0 || to > length) throw new ArrayIndexOutOfBoundsException(from < 0 ? from : to);
        return to - from;
    }
}
