package java.lang;

import uma.NotSupportedError;

/** A boxed char, and the classes of characters. ASCII is settled here, and the rest by the runtime's tables. */
public final class Character implements Comparable<Character>, java.io.Serializable {
    public static final char MIN_VALUE = 0;
    public static final char MAX_VALUE = 0xffff;
    public static final int MIN_RADIX = 2;
    public static final int MAX_RADIX = 36;
    public static final int MAX_CODE_POINT = 0x10ffff;
    public static final int SIZE = 16;
    public static final int BYTES = 2;

    private static final int LETTER = 1;
    private static final int DIGIT = 2;
    private static final int UPPER = 4;
    private static final int LOWER = 8;

    private static final Character[] ASCII = new Character[128];

    static {
        for (int i = 0; i < 128; i++) ASCII[i] = new Character((char) i);
    }

    private final char value;

    public Character(char value) { this.value = value; }

    public static Character valueOf(char c) { return c < 128 ? ASCII[c] : new Character(c); }
    public static String toString(char c) { return Strings.of(c); }
    public static String toString(int codePoint) { return Strings.wrap(toChars(codePoint)); }
    public static int hashCode(char c) { return c; }
    public static int compare(char a, char b) { return a - b; }

    public char charValue() { return value; }
    public int hashCode() { return value; }
    public boolean equals(Object other) { return other instanceof Character && ((Character) other).value == value; }
    public int compareTo(Character other) { return value - other.value; }
    public String toString() { return Strings.of(value); }

    public static boolean isDigit(int c) { return c < 128 ? c >= '0' && c <= '9' : has(c, DIGIT); }
    public static boolean isLetter(int c) { return c < 128 ? (c | 32) >= 'a' && (c | 32) <= 'z' : has(c, LETTER); }
    public static boolean isUpperCase(int c) { return c < 128 ? c >= 'A' && c <= 'Z' : has(c, UPPER); }
    public static boolean isLowerCase(int c) { return c < 128 ? c >= 'a' && c <= 'z' : has(c, LOWER); }
    public static boolean isLetterOrDigit(int c) { return isLetter(c) || isDigit(c); }
    public static boolean isAlphabetic(int c) { return isLetter(c); }
    public static boolean isISOControl(int c) { return c >= 0 && c < 0x20 || c >= 0x7f && c < 0xa0; }
    public static boolean isJavaIdentifierStart(int c) { return isLetter(c) || c == '_' || c == '$'; }

    public static boolean isJavaIdentifierPart(int c) {
        return isJavaIdentifierStart(c) || isDigit(c) || isISOControl(c) && !isWhitespace(c);
    }

    public static boolean isWhitespace(int c) {
        if (c < 128) return c <= ' ' && (c >= 0x1c || c >= '\t' && c <= '\r');
        return isSpaceChar(c) && c != 0xa0 && c != 0x2007 && c != 0x202f;
    }

    public static boolean isSpaceChar(int c) {
        return c == ' ' || c == 0xa0 || c == 0x1680 || c >= 0x2000 && c <= 0x200a
                || c == 0x2028 || c == 0x2029 || c == 0x202f || c == 0x205f || c == 0x3000;
    }

    private static boolean has(int c, int kind) { return c <= MAX_CODE_POINT && (Vm.characterKind(c) & kind) != 0; }

    public static char toUpperCase(char c) { return (char) toUpperCase((int) c); }
    public static char toLowerCase(char c) { return (char) toLowerCase((int) c); }

    public static int toUpperCase(int c) {
        if (c >= 128 && c <= MAX_CODE_POINT) return Vm.toUpperCase(c);
        return c >= 'a' && c <= 'z' ? c - 32 : c;
    }

    public static int toLowerCase(int c) {
        if (c >= 128 && c <= MAX_CODE_POINT) return Vm.toLowerCase(c);
        return c >= 'A' && c <= 'Z' ? c + 32 : c;
    }

    public static int getNumericValue(int c) {
        if (c >= 128 && has(c, DIGIT)) throw new NotSupportedError("the value of a digit outside ASCII");
        return isDigit(c) ? c - '0' : c < 128 && isLetter(c) ? (c | 32) - 'a' + 10 : -1;
    }

    public static int digit(int c, int radix) {
        int digit = getNumericValue(c);
        return digit < radix && radix >= MIN_RADIX && radix <= MAX_RADIX ? digit : -1;
    }

    public static char forDigit(int digit, int radix) {
        if (digit < 0 || digit >= radix || radix < MIN_RADIX || radix > MAX_RADIX) return 0;
        return (char) (digit < 10 ? '0' + digit : 'a' + digit - 10);
    }

    public static boolean isSurrogate(char c) { return (c & 0xf800) == 0xd800; }
    public static boolean isHighSurrogate(char c) { return (c & 0xfc00) == 0xd800; }
    public static boolean isLowSurrogate(char c) { return (c & 0xfc00) == 0xdc00; }
    public static boolean isSurrogatePair(char high, char low) { return isHighSurrogate(high) && isLowSurrogate(low); }
    public static int toCodePoint(char high, char low) { return 0x10000 + (high - 0xd800 << 10) + low - 0xdc00; }
    public static int charCount(int codePoint) { return codePoint > 0xffff ? 2 : 1; }

    public static int codePointAt(CharSequence text, int index) {
        char first = text.charAt(index);
        if (!isHighSurrogate(first) || index + 1 == text.length()) return first;
        char second = text.charAt(index + 1);
        return isLowSurrogate(second) ? toCodePoint(first, second) : first;
    }

    public static char[] toChars(int codePoint) {
        if (codePoint < 0 || codePoint > MAX_CODE_POINT) {
            String digits = Integer.toHexString(codePoint).toUpperCase();
            throw new IllegalArgumentException("Not a valid Unicode code point: 0x" + digits);
        }
        if (codePoint <= 0xffff) return new char[] {(char) codePoint};
        return new char[] {(char) (0xd800 + (codePoint - 0x10000 >> 10)), (char) (0xdc00 + (codePoint & 0x3ff))};
    }
}
