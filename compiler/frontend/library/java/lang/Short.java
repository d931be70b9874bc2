package java.lang;

import uma.text.Numerals;

/** A boxed short. */
public final class Short extends Number implements Comparable<Short> {
    public static final short MIN_VALUE = -32768;
    public static final short MAX_VALUE = 32767;
    public static final int SIZE = 16;
    public static final int BYTES = 2;

    private static final Short[] SMALL = new Short[256];

    static {
        for (int i = 0; i < 256; i++) SMALL[i] = new Short((short) (i - 128));
    }

    private final short value;

    public Short(short value) { this.value = value; }

    public static Short valueOf(short value) {
        return value >= -128 && value <= 127 ? SMALL[value + 128] : new Short(value);
    }

    public static Short valueOf(String text) { return valueOf(parseShort(text)); }
    public static short parseShort(String text) { return parseShort(text, 10); }

    public static short parseShort(String text, int radix) {
        return (short) Numerals.parseSmall(text, radix, MAX_VALUE);
    }

    public static String toString(short value) { return Strings.of((int) value); }
    public static int hashCode(short value) { return value; }
    public static int compare(short a, short b) { return a - b; }
    public static int toUnsignedInt(short value) { return value & 0xffff; }

    public short shortValue() { return value; }
    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public int hashCode() { return value; }
    public boolean equals(Object other) { return other instanceof Short && ((Short) other).value == value; }
    public int compareTo(Short other) { return value - other.value; }
    public String toString() { return toString(value); }
}
