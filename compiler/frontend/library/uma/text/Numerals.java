package uma.text;

import uma.NotSupportedError;

/** Numbers read from text, and written in any radix. */
public final class Numerals {
    private Numerals() {}

    /** An integer from {@code -max - 1} to {@code max}. */
    public static long parse(String text, int radix, long max) {
        if (text == null) throw new NumberFormatException("Cannot parse null string");
        if (radix < 2) throw new NumberFormatException("radix " + radix + " less than Character.MIN_RADIX");
        if (radix > 36) throw new NumberFormatException("radix " + radix + " greater than Character.MAX_RADIX");
        boolean isNegative = text.startsWith("-");
        int start = isNegative || text.startsWith("+") ? 1 : 0;
        if (start == text.length()) throw malformed(text, radix);
        // Counting downwards reaches the one value that has no positive twin.
        long floor = isNegative ? -max - 1 : -max;
        long floorBeforeDigit = floor / radix;
        long value = 0;
        for (int i = start; i < text.length(); i++) {
            int digit = Character.digit(text.charAt(i), radix);
            if (digit < 0 || value < floorBeforeDigit || value * radix < floor + digit) throw malformed(text, radix);
            value = value * radix - digit;
        }
        return isNegative ? value : -value;
    }

    /** A byte or a short. */
    public static int parseSmall(String text, int radix, int max) {
        int value = (int) parse(text, radix, 0x7fffffff);
        if (value > max || value < -max - 1) {
            throw new NumberFormatException("Value out of range. Value:\"" + text + "\" Radix:" + radix);
        }
        return value;
    }

    public static String toString(long value, int radix) {
        if (radix < 2 || radix > 36) return Strings.of(value);
        char[] text = new char[65];
        int start = text.length;
        long rest = value;
        do {
            text[--start] = Character.forDigit((int) Vm.abs(rest % radix), radix);
            rest /= radix;
        } while (rest != 0);
        if (value < 0) text[--start] = '-';
        return new String(text, start, text.length - start);
    }

    public static double parseDouble(String text) {
        String number = text.trim();
        double special = special(number);
        return special != 0 ? special : Vm.parseDouble(decimal(number));
    }

    public static float parseFloat(String text) {
        String number = text.trim();
        double special = special(number);
        return special != 0 ? (float) special : Vm.parseFloat(decimal(number));
    }

    /** NaN or an infinity if the text names one, and otherwise zero. */
    private static double special(String text) {
        String name = text.substring(afterSign(text, 0));
        if (name.equals("NaN")) return 0.0 / 0.0;
        if (name.equals("Infinity")) return text.startsWith("-") ? -1.0 / 0.0 : 1.0 / 0.0;
        return 0;
    }

    /** Checks the syntax of a decimal number, and drops its type suffix. */
    private static String decimal(String text) {
        if (text.isEmpty()) throw new NumberFormatException("empty String");
        int start = afterSign(text, 0);
        if (text.startsWith("0x", start) || text.startsWith("0X", start)) {
            if (text.indexOf('p') > 0 || text.indexOf('P') > 0) {
                throw new NotSupportedError("parsing a hexadecimal float");
            }
        }
        int end = afterDigits(text, start);
        int digits = end - start;
        if (text.startsWith(".", end)) {
            end = afterDigits(text, end + 1);
            digits = end - start - 1;
            if (text.startsWith(".", end)) throw new NumberFormatException("multiple points");
        }
        if (digits == 0) throw malformed(text, 10);
        if (text.startsWith("e", end) || text.startsWith("E", end)) {
            int exponent = afterSign(text, end + 1);
            end = afterDigits(text, exponent);
            if (end == exponent) throw malformed(text, 10);
        }
        boolean hasSuffix = end == text.length() - 1 && "dDfF".indexOf(text.charAt(end)) >= 0;
        if (end < text.length() && !hasSuffix) throw malformed(text, 10);
        return text.substring(0, end);
    }

    private static int afterSign(String text, int at) {
        return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
    }

    private static int afterDigits(String text, int at) {
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') at++;
        return at;
    }

    private static RuntimeException malformed(String text, int radix) {
        String inRadix = radix == 10 ? "" : " under radix " + radix;
        return new NumberFormatException("For input string: \"" + text + "\"" + inRadix);
    }
}
