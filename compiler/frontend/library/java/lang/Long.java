package java.lang;

import uma.text.Numerals;

/** A boxed long, and functions of longs. */
public final class Long extends Number implements Comparable<Long> {
    public static final long MIN_VALUE = 0x8000000000000000L;
    public static final long MAX_VALUE = 0x7fffffffffffffffL;
    public static final int SIZE = 64;
    public static final int BYTES = 8;

    private static final Long[] SMALL = new Long[256];

    static {
        for (int i = 0; i < 256; i++) SMALL[i] = new Long(i - 128);
    }

    private final long value;

    public Long(long value) { this.value = value; }
    public Long(String text) { value = parseLong(text); }

    public static Long valueOf(long value) {
        return value >= -128 && value <= 127 ? SMALL[(int) value + 128] : new Long(value);
    }

    public static Long valueOf(String text) { return valueOf(parseLong(text)); }
    public static Long valueOf(String text, int radix) { return valueOf(parseLong(text, radix)); }
    public static long parseLong(String text) { return parseLong(text, 10); }
    public static long parseLong(String text, int radix) { return Numerals.parse(text, radix, MAX_VALUE); }

    public int intValue() { return (int) value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public int hashCode() { return hashCode(value); }
    public boolean equals(Object other) { return other instanceof Long && ((Long) other).value == value; }
    public int compareTo(Long other) { return compare(value, other.value); }
    public String toString() { return Strings.of(value); }

    public static String toString(long value) { return Strings.of(value); }
    public static String toString(long value, int radix) { return Numerals.toString(value, radix); }
    public static String toBinaryString(long value) { return Strings.unsigned(value, 1); }
    public static String toOctalString(long value) { return Strings.unsigned(value, 3); }
    public static String toHexString(long value) { return Strings.unsigned(value, 4); }

    public static String toUnsignedString(long value) {
        return value >= 0 ? Strings.of(value) : Strings.of(divideUnsigned(value, 10)) + remainderUnsigned(value, 10);
    }

    public static int hashCode(long value) { return (int) (value ^ value >>> 32); }
    public static int compare(long a, long b) { return a < b ? -1 : a == b ? 0 : 1; }
    public static int signum(long value) { return compare(value, 0); }
    public static long sum(long a, long b) { return a + b; }
    public static long min(long a, long b) { return Vm.min(a, b); }
    public static long max(long a, long b) { return Vm.max(a, b); }

    public static int compareUnsigned(long a, long b) { return compare(a ^ MIN_VALUE, b ^ MIN_VALUE); }
    public static long remainderUnsigned(long a, long b) { return a - divideUnsigned(a, b) * b; }

    public static long divideUnsigned(long a, long b) {
        // Halving makes the dividend positive, and leaves the quotient at most one short.
        long quotient = b < 0 ? 0 : (a >>> 1) / b << 1;
        return compareUnsigned(a - quotient * b, b) >= 0 ? quotient + 1 : quotient;
    }

    public static int bitCount(long value) { return Vm.bitCount(value); }
    public static int numberOfLeadingZeros(long value) { return Vm.leadingZeros(value); }
    public static int numberOfTrailingZeros(long value) { return Vm.trailingZeros(value); }
    public static long highestOneBit(long value) { return value == 0 ? 0 : 1L << 63 - Vm.leadingZeros(value); }
    public static long lowestOneBit(long value) { return value & -value; }
    public static long rotateLeft(long value, int by) { return value << by | value >>> -by; }
    public static long rotateRight(long value, int by) { return value >>> by | value << -by; }

    public static long reverse(long value) {
        return join(Integer.reverse((int) value), Integer.reverse((int) (value >> 32)));
    }

    public static long reverseBytes(long value) {
        return join(Integer.reverseBytes((int) value), Integer.reverseBytes((int) (value >> 32)));
    }

    private static long join(int high, int low) { return (long) high << 32 | low & 0xffffffffL; }
}
