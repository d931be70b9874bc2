package java.lang;

import uma.text.Numerals;

/** A boxed byte. */
public final class Byte extends Number implements Comparable<Byte> {
    public static final byte MIN_VALUE = -128;
    public static final byte MAX_VALUE = 127;
    public static final int SIZE = 8;
    public static final int BYTES = 1;

    private static final Byte[] ALL = new Byte[256];

    static {
        for (int i = 0; i < 256; i++) ALL[i] = new Byte((byte) (i - 128));
    }

    private final byte value;

    public Byte(byte value) { this.value = value; }

    public static Byte valueOf(byte value) { return ALL[value + 128]; }
    public static Byte valueOf(String text) { return valueOf(parseByte(text)); }
    public static byte parseByte(String text) { return parseByte(text, 10); }
    public static byte parseByte(String text, int radix) { return (byte) Numerals.parseSmall(text, radix, MAX_VALUE); }
    public static String toString(byte value) { return Strings.of((int) value); }
    public static int hashCode(byte value) { return value; }
    public static int compare(byte a, byte b) { return a - b; }
    public static int toUnsignedInt(byte value) { return value & 0xff; }

    public byte byteValue() { return value; }
    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public int hashCode() { return value; }
    public boolean equals(Object other) { return other instanceof Byte && ((Byte) other).value == value; }
    public int compareTo(Byte other) { return value - other.value; }
    public String toString() { return toString(value); }
}
