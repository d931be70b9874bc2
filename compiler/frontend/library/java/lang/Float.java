package java.lang;

import uma.text.Numerals;

/** A boxed float, and functions of floats. */
public final class Float extends Number implements Comparable<Float> {
    public static final float POSITIVE_INFINITY = 1.0f / 0.0f;
    public static final float NEGATIVE_INFINITY = -1.0f / 0.0f;
    public static final float NaN = 0.0f / 0.0f;
    public static final float MAX_VALUE = 3.4028235e38f;
    public static final float MIN_NORMAL = 1.17549435e-38f;
    public static final float MIN_VALUE = 1.4e-45f;
    public static final int SIZE = 32;
    public static final int BYTES = 4;

    private final float value;

    public Float(float value) { this.value = value; }
    public Float(double value) { this.value = (float) value; }
    public Float(String text) { value = parseFloat(text); }

    public static Float valueOf(float value) { return new Float(value); }
    public static Float valueOf(String text) { return new Float(text); }
    public static float parseFloat(String text) { return Numerals.parseFloat(text); }
    public static String toString(float value) { return Vm.floatToString(value); }

    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public boolean isNaN() { return isNaN(value); }
    public boolean isInfinite() { return isInfinite(value); }
    public int hashCode() { return floatToIntBits(value); }
    public boolean equals(Object other) { return other instanceof Float && compare(((Float) other).value, value) == 0; }
    public int compareTo(Float other) { return compare(value, other.value); }
    public String toString() { return toString(value); }

    public static boolean isNaN(float value) { return value != value; }
    public static boolean isInfinite(float value) { return Vm.abs(value) == POSITIVE_INFINITY; }
    public static boolean isFinite(float value) { return Vm.abs(value) < POSITIVE_INFINITY; }
    public static int floatToRawIntBits(float value) { return Vm.bitcast(value); }
    public static int floatToIntBits(float value) { return value != value ? 0x7fc00000 : Vm.bitcast(value); }
    public static float intBitsToFloat(int bits) { return Vm.bitcast(bits); }
    public static int hashCode(float value) { return floatToIntBits(value); }
    public static int compare(float a, float b) { return Double.compare(a, b); }
    public static float sum(float a, float b) { return a + b; }
    public static float min(float a, float b) { return Vm.min(a, b); }
    public static float max(float a, float b) { return Vm.max(a, b); }
}
