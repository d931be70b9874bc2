package java.lang;

import uma.text.Numerals;

/** A boxed double, and functions of doubles. */
public final class Double extends Number implements Comparable<Double> {
    public static final double POSITIVE_INFINITY = 1.0 / 0.0;
    public static final double NEGATIVE_INFINITY = -1.0 / 0.0;
    public static final double NaN = 0.0 / 0.0;
    public static final double MAX_VALUE = 1.7976931348623157e308;
    public static final double MIN_NORMAL = 2.2250738585072014e-308;
    public static final double MIN_VALUE = 4.9e-324;
    public static final int MAX_EXPONENT = 1023;
    public static final int MIN_EXPONENT = -1022;
    public static final int SIZE = 64;
    public static final int BYTES = 8;

    private final double value;

    public Double(double value) { this.value = value; }
    public Double(String text) { value = parseDouble(text); }

    public static Double valueOf(double value) { return new Double(value); }
    public static Double valueOf(String text) { return new Double(text); }
    public static double parseDouble(String text) { return Numerals.parseDouble(text); }
    public static String toString(double value) { return Vm.doubleToString(value); }

    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return value; }
    public boolean isNaN() { return isNaN(value); }
    public boolean isInfinite() { return isInfinite(value); }
    public int hashCode() { return hashCode(value); }

    public boolean equals(Object other) {
        return other instanceof Double && compare(((Double) other).value, value) == 0;
    }

    public int compareTo(Double other) { return compare(value, other.value); }
    public String toString() { return toString(value); }

    public static boolean isNaN(double value) { return value != value; }
    public static boolean isInfinite(double value) { return Vm.abs(value) == POSITIVE_INFINITY; }
    public static boolean isFinite(double value) { return Vm.abs(value) < POSITIVE_INFINITY; }
    public static long doubleToRawLongBits(double value) { return Vm.bitcast(value); }

    public static long doubleToLongBits(double value) {
        return value != value ? 0x7ff8000000000000L : Vm.bitcast(value);
    }

    public static double longBitsToDouble(long bits) { return Vm.bitcast(bits); }
    public static int hashCode(double value) { return Long.hashCode(doubleToLongBits(value)); }
    public static double sum(double a, double b) { return a + b; }
    public static double min(double a, double b) { return Vm.min(a, b); }
    public static double max(double a, double b) { return Vm.max(a, b); }

    /** A total order, with -0.0 below 0.0 and NaN above everything. */
    public static int compare(double a, double b) {
        return a < b ? -1 : a > b ? 1 : Long.compare(doubleToLongBits(a), doubleToLongBits(b));
    }
}
