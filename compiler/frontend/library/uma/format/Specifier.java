package uma.format;

import java.util.DuplicateFormatFlagsException;
import java.util.FormatFlagsConversionMismatchException;
import java.util.IllegalFormatFlagsException;
import java.util.IllegalFormatPrecisionException;
import java.util.IllegalFormatWidthException;
import java.util.MissingFormatWidthException;
import java.util.UnknownFormatConversionException;
import uma.NotSupportedError;

/** One {@code %[position$][flags][width][.precision]conversion} of a format, parsed and checked. */
final class Specifier {
    /** The flags' characters, in the order of their bits. */
    private static final String FLAGS = "-#+ 0,(<";

    static final int LEFT = 1;
    static final int ALTERNATE = 2;
    static final int PLUS = 4;
    static final int SPACE = 8;
    static final int ZEROS = 16;
    static final int GROUPS = 32;
    static final int PARENTHESES = 64;
    static final int PREVIOUS = 128;

    /** In lower case. */
    final char conversion;

    // Each of these is -1 if absent.
    int position;
    int precision = -1;
    private final int width;

    /** Where the format goes on. */
    int end;

    private final boolean isUpperCase;
    private int flags;

    Specifier(String format, int start) {
        end = start + 1;
        position = number(format);
        if (position > 0 && peek(format) == '$') {
            end++;
        } else {
            position = -1;
            end = start + 1;
        }
        for (int flag; (flag = FLAGS.indexOf(peek(format))) >= 0; end++) {
            if (has(1 << flag)) throw new DuplicateFormatFlagsException(spell(1 << flag));
            flags |= 1 << flag;
        }
        width = number(format);
        if (peek(format) == '.') {
            end++;
            precision = number(format);
            if (precision < 0) throw unknownAt(format, start + 1);
        }
        char letter = peek(format);
        isUpperCase = letter >= 'A' && letter <= 'Z';
        conversion = isUpperCase ? (char) (letter + 32) : letter;
        if (conversion == 't' || conversion == 'a') throw new NotSupportedError("the format conversion %" + letter);
        if ("bBhHsScCdoxXeEfgGn%".indexOf(letter) < 0) {
            throw unknownAt(format, conversion >= 'a' && conversion <= 'z' ? end : start + 1);
        }
        end++;
        check(format, start);
    }

    boolean has(int flag) { return (flags & flag) != 0; }
    boolean isIntegral() { return conversion == 'd' || conversion == 'o' || conversion == 'x'; }

    String truncate(String text) {
        return precision >= 0 && precision < text.length() ? text.substring(0, precision) : text;
    }

    void forbid(int forbidden) {
        int found = flags & forbidden;
        if (found != 0) throw new FormatFlagsConversionMismatchException(spell(found & -found), conversion);
    }

    String padWithZeros(String prefix, String rest) {
        int missing = has(ZEROS) ? width - prefix.length() - rest.length() : 0;
        return missing > 0 ? prefix + "0".repeat(missing) + rest : prefix + rest;
    }

    String justify(String text) {
        if (isUpperCase) text = text.toUpperCase();
        if (text.length() >= width) return text;
        String padding = " ".repeat(width - text.length());
        return has(LEFT) ? text + padding : padding + text;
    }

    private void check(String format, int start) {
        boolean isText = "bhsc".indexOf(conversion) >= 0;
        boolean isLiteral = conversion == 'n' || conversion == '%';
        if (precision >= 0 && (isLiteral || conversion == 'c')) throw new IllegalFormatPrecisionException(precision);
        if (conversion == 'n' && width >= 0) throw new IllegalFormatWidthException(width);
        if (isLiteral && has(conversion == 'n' ? -1 : ~LEFT)) throw new IllegalFormatFlagsException(spell(flags));
        if (width < 0 && has(isText ? LEFT : LEFT | ZEROS)) {
            throw new MissingFormatWidthException(format.substring(start, end));
        }
        if (isText) forbid(~(LEFT | PREVIOUS));
        if (has(PLUS) && has(SPACE) || has(LEFT) && has(ZEROS)) throw new IllegalFormatFlagsException(spell(flags));
        if (precision >= 0 && isIntegral()) throw new IllegalFormatPrecisionException(precision);
        if (conversion == 'd' || conversion == 'g') forbid(ALTERNATE);
        else if (conversion != 'f') forbid(GROUPS);
    }

    private char peek(String format) { return end < format.length() ? format.charAt(end) : '\0'; }

    private int number(String format) {
        long value = -1;
        for (; peek(format) >= '0' && peek(format) <= '9'; end++) {
            value = Vm.min(Vm.max(value, 0L) * 10 + peek(format) - '0', 0x7fffffffL);
        }
        return (int) value;
    }

    private static String spell(int bits) {
        String text = "";
        for (int flag = 0; flag < FLAGS.length(); flag++) {
            if ((bits & 1 << flag) != 0) text += FLAGS.charAt(flag);
        }
        return text;
    }

    private static RuntimeException unknownAt(String format, int at) {
        return new UnknownFormatConversionException(at < format.length() ? format.substring(at, at + 1) : "%");
    }
}
