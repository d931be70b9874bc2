package java.lang;

import uma.text.Numerals;

/** A boxed int, and functions of ints. */
public final class Integer extends Number implements Comparable<Integer> {
    public static final int MIN_VALUE = 0x80000000;
    public static final int MAX_VALUE = 0x7fffffff;
    public static final int SIZE = 32;
    public static final int BYTES = 4;

    /** Boxing a value from -128 to 127 must always give the same object. */
    private static final Integer[] SMALL = new Integer[256];

    static {
        for (int i = 0; i < 256; i++) SMALL[i] = new Integer(i - 128);
    }

    private final int value;

    public Integer(int value) { this.value = value; }
    public Integer(String text) { value = parseInt(text); }

    public static Integer valueOf(int value) {
        return value >= -128 && value <= 127 ? SMALL[value + 128] : new Integer(value);
    }

    public static Integer valueOf(String text) { return valueOf(parseInt(text)); }
    public static Integer valueOf(String text, int radix) { return valueOf(parseInt(text, radix)); }
    public static int parseInt(String text) { return parseInt(text, 10); }
    public static int parseInt(String text, int radix) { return (int) Numerals.parse(text, radix, MAX_VALUE); }

    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public int hashCode() { return value; }
    public boolean equals(Object other) { return other instanceof Integer && ((Integer) other).value == value; }
    public int compareTo(Integer other) { return compare(value, other.value); }
    public String toString() { return Strings.of(value); }

    public static String toString(int value) { return Strings.of(value); }
    public static String toString(int value, int radix) { return Numerals.toString(value, radix); }
    public static String toBinaryString(int value) { return Strings.unsigned(toUnsignedLong(value), 1); }
    public static String toOctalString(int value) { return Strings.unsigned(toUnsignedLong(value), 3); }
    public static String toHexString(int value) { return Strings.unsigned(toUnsignedLong(value), 4); }
    public static String toUnsignedString(int value) { return Strings.of(toUnsignedLong(value)); }

    public static int hashCode(int value) { return value; }
    public static int compare(int a, int b) { return a < b ? -1 : a == b ? 0 : 1; }
    public static int signum(int value) { return compare(value, 0); }
    public static int sum(int a, int b) { return a + b; }
    public static int min(int a, int b) { return Vm.min(a, b); }
    public static int max(int a, int b) { return Vm.max(a, b); }

    public static long toUnsignedLong(int value) { return value & 0xffffffffL; }
    public static int compareUnsigned(int a, int b) { return compare(a ^ MIN_VALUE, b ^ MIN_VALUE); }
    public static int divideUnsigned(int a, int b) { return (int) (toUnsignedLong(a) / toUnsignedLong(b)); }
    public static int remainderUnsigned(int a, int b) { return (int) (toUnsignedLong(a) % toUnsignedLong(b)); }

    public static int bitCount(int value) { return Vm.bitCount(value); }
    public static int numberOfLeadingZeros(int value) { return Vm.leadingZeros(value); }
    public static int numberOfTrailingZeros(int value) { return Vm.trailingZeros(value); }
    public static int highestOneBit(int value) { return value == 0 ? 0 : 1 << 31 - Vm.leadingZeros(value); }
    public static int lowestOneBit(int value) { return value & -value; }
    public static int rotateLeft(int value, int by) { return value << by | value >>> -by; }
    public static int rotateRight(int value, int by) { return value >>> by | value << -by; }
    public static int reverseBytes(int value) { return rotateLeft(swapGroups(value, 8, 0x00ff00ff), 16); }

    public static int reverse(int value) {
        return reverseBytes(swapGroups(swapGroups(swapGroups(value, 1, 0x55555555), 2, 0x33333333), 4, 0x0f0f0f0f));
    }

    private static int swapGroups(int value, int width, int lowGroups) {
        return (value & lowGroups) << width | value >>> width & lowGroups;
    }
}
