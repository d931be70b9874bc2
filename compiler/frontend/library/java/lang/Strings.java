package java.lang;

/** String concatenation, and the library's access to a string's array. Only library code can name this class. */
public final class Strings {
    private Strings() {}

    /** The string's own characters, which must not be changed. */
    public static char[] chars(String text) { return text.array(); }

    /** A string that takes over the array, which must not be changed afterwards. */
    public static String wrap(char[] chars) { return new String(chars, true); }

    public static String of(boolean value) { return value ? "true" : "false"; }
    public static String of(int value) { return of((long) value); }
    public static String of(float value) { return Vm.floatToString(value); }
    public static String of(double value) { return Vm.doubleToString(value); }
    public static String of(char value) { return wrap(new char[] {value}); }
    public static String of(String value) { return value == null ? "null" : value; }
    public static String of(Object value) { return value == null ? "null" : of(value.toString()); }

    public static String of(long value) {
        char[] text = new char[decimalLength(value)];
        putDecimal(value, text, text.length);
        return wrap(text);
    }

    static int decimalLength(long value) {
        int length = value < 0 ? 2 : 1;
        for (long rest = value / 10; rest != 0; rest /= 10) length++;
        return length;
    }

    /** Writes the number so that it ends just before {@code end}. */
    static void putDecimal(long value, char[] text, int end) {
        long rest = value;
        do {
            text[--end] = (char) ('0' + Vm.abs(rest % 10));
            rest /= 10;
        } while (rest != 0);
        if (value < 0) text[end - 1] = '-';
    }

    /** The digits of an unsigned number in base 2, 8 or 16. */
    public static String unsigned(long value, int bitsPerDigit) {
        char[] text = new char[Vm.max(1, (63 - Vm.leadingZeros(value) + bitsPerDigit) / bitsPerDigit)];
        for (int at = text.length - 1; at >= 0; at--) {
            int digit = (int) value & ((1 << bitsPerDigit) - 1);
            text[at] = (char) (digit < 10 ? '0' + digit : 'a' + digit - 10);
            value >>>= bitsPerDigit;
        }
        return wrap(text);
    }

    public static String concat(String a, String b) {
        char[] text = allocate((long) a.length() + b.length());
        put(b, text, put(a, text, 0));
        return wrap(text);
    }

    public static String concat(String a, String b, String c) {
        char[] text = allocate((long) a.length() + b.length() + c.length());
        put(c, text, put(b, text, put(a, text, 0)));
        return wrap(text);
    }

    public static String concat(String a, String b, String c, String d) {
        char[] text = allocate((long) a.length() + b.length() + c.length() + d.length());
        put(d, text, put(c, text, put(b, text, put(a, text, 0))));
        return wrap(text);
    }

    static char[] allocate(long length) {
        if (length != (int) length) throw new OutOfMemoryError("Required length exceeds implementation limit");
        return new char[(int) length];
    }

    /** Copies a part into text that has room for it, and returns where it ends. */
    static int put(String part, char[] text, int at) {
        char[] chars = part.array();
        Vm.arrayCopy(chars, 0, text, at, chars.length);
        return at + chars.length;
    }
}
