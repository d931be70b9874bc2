package uma.format;

import java.util.IllegalFormatConversionException;
import java.util.MissingFormatArgumentException;
import uma.NotSupportedError;

/** {@code String.format} and {@code printf}, in the root locale. */
public final class Format {
    private Format() {}

    public static String apply(String format, Object[] arguments) {
        StringBuilder text = new StringBuilder();
        append(text, format, arguments);
        return text.toString();
    }

    public static void append(StringBuilder text, String format, Object[] arguments) {
        // A malformed format fails before anything is written.
        for (int at = format.indexOf('%'); at >= 0; ) at = format.indexOf('%', new Specifier(format, at).end);

        int copied = 0;
        int unnumbered = 0;
        int position = 0;
        for (int at = format.indexOf('%'); at >= 0; at = format.indexOf('%', copied)) {
            Specifier specifier = new Specifier(format, at);
            text.append(format.substring(copied, at));
            copied = specifier.end;
            if (specifier.conversion == 'n' || specifier.conversion == '%') {
                text.append(specifier.justify(specifier.conversion == 'n' ? "\n" : "%"));
                continue;
            }
            if (!specifier.has(Specifier.PREVIOUS)) {
                position = specifier.position > 0 ? specifier.position : ++unnumbered;
            }
            if (position == 0 || arguments != null && position > arguments.length) {
                throw new MissingFormatArgumentException(format.substring(at, copied));
            }
            text.append(specifier.justify(convert(specifier, arguments == null ? null : arguments[position - 1])));
        }
        text.append(format.substring(copied));
    }

    private static String convert(Specifier specifier, Object value) {
        char conversion = specifier.conversion;
        if (conversion == 'b') {
            boolean isTrue = value instanceof Boolean ? ((Boolean) value).booleanValue() : value != null;
            return specifier.truncate(Strings.of(isTrue));
        }
        if (conversion == 's' || value == null) return specifier.truncate(Strings.of(value));
        if (conversion == 'h') return specifier.truncate(Strings.unsigned(value.hashCode() & 0xffffffffL, 4));
        int bits = value instanceof Integer ? 32 : value instanceof Long ? 64
                : value instanceof Short ? 16 : value instanceof Byte ? 8 : 0;
        if (conversion == 'c') {
            if (value instanceof Character) return Strings.of(((Character) value).charValue());
            if (bits > 0 && bits < 64) return Character.toString(((Number) value).intValue());
        } else if (specifier.isIntegral()) {
            if (bits > 0) return integral(specifier, ((Number) value).longValue(), bits);
            if (value instanceof Unbounded) return unbounded(specifier, (Unbounded) value);
        } else if (value instanceof Double || value instanceof Float) {
            return floating(specifier, ((Number) value).doubleValue());
        }
        throw new IllegalFormatConversionException(conversion, value.getClass());
    }

    private static String integral(Specifier specifier, long value, int bits) {
        if (specifier.conversion == 'd') {
            return signed(specifier, value < 0, Strings.of(value).substring(value < 0 ? 1 : 0), true);
        }
        specifier.forbid(Specifier.PARENTHESES | Specifier.SPACE | Specifier.PLUS);
        boolean isOctal = specifier.conversion == 'o';
        String digits = Strings.unsigned(value & -1L >>> 64 - bits, isOctal ? 3 : 4);
        String prefix = !specifier.has(Specifier.ALTERNATE) ? "" : isOctal ? "0" : "0x";
        return specifier.padWithZeros(prefix, digits);
    }

    private static String unbounded(Specifier specifier, Unbounded value) {
        if (specifier.has(Specifier.ALTERNATE)) throw new NotSupportedError("the flag # on a BigInteger");
        String text = value.toString(specifier.conversion == 'd' ? 10 : specifier.conversion == 'x' ? 16 : 8);
        boolean isNegative = text.startsWith("-");
        return signed(specifier, isNegative, text.substring(isNegative ? 1 : 0), true);
    }

    private static String floating(Specifier specifier, double value) {
        if (value != value) return "NaN";
        boolean isNegative = Vm.bitcast(value) < 0;
        if (value - value != 0) return signed(specifier, isNegative, "Infinity", false);
        Decimal number = new Decimal(Vm.abs(value));
        int precision = specifier.precision < 0 ? 6 : specifier.precision;
        boolean keepsPoint = specifier.has(Specifier.ALTERNATE);
        String digits;
        if (specifier.conversion == 'f') digits = number.fixed(precision, keepsPoint);
        else if (specifier.conversion == 'e') digits = number.scientific(precision, keepsPoint);
        else digits = number.general(Vm.max(precision, 1));
        return signed(specifier, isNegative, digits, true);
    }

    private static String signed(Specifier specifier, boolean isNegative, String size, boolean isFinite) {
        boolean brackets = isNegative && specifier.has(Specifier.PARENTHESES);
        String sign = brackets ? "(" : isNegative ? "-" : specifier.has(Specifier.PLUS) ? "+" : "";
        String rest = (specifier.has(Specifier.GROUPS) ? grouped(size) : size) + (brackets ? ")" : "");
        if (!isFinite) return sign + rest;
        return specifier.padWithZeros(!isNegative && specifier.has(Specifier.SPACE) ? " " : sign, rest);
    }

    private static String grouped(String number) {
        int end = 0;
        while (end < number.length() && number.charAt(end) >= '0' && number.charAt(end) <= '9') end++;
        for (int at = end - 3; at > 0; at -= 3) number = number.substring(0, at) + "," + number.substring(at);
        return number;
    }
}
