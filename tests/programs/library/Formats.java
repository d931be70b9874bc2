// Every conversion with every flag, width and precision, on awkward values, and the errors of malformed formats.
import java.util.IllegalFormatException;

public class Formats {
    static String attempt(String format, Object... values) {
        try {
            return String.format(format, values);
        } catch (IllegalFormatException e) {
            return e.toString();
        }
    }

    public static void main(String[] args) {
        Object[] values = {0, -7, 1234567, Long.MIN_VALUE, (byte) -1, 'x', "text", null, true, 0.0, -0.0, 0.05, 0.5, 9.9995,
            -1234.5678, 1e-5, 0.000099999, 999999.5, 1.25e15, 1e-300, 0.1f, Double.NaN, Double.NEGATIVE_INFINITY};
        for (char conversion : "bBsShdoxXeEfgG".toCharArray()) {
            StringBuilder line = new StringBuilder("%" + conversion);
            for (String flags : new String[] {"", "-", "+", " ", "0", ",", "(", "#", "+,0", "(0"}) {
                int digest = 0;
                for (String size : new String[] {"", "14", ".0", ".1", "14.3"}) {
                    for (Object value : values) {
                        String text = attempt("%" + flags + size + conversion, value);
                        // Only the class of an error counts here: the JVM respells the specifier in its messages.
                        digest = digest * 31 + (text.startsWith("java.") ? text.substring(0, text.indexOf(':')) : text).hashCode();
                    }
                }
                line.append(' ').append(digest % 100000);
            }
            System.out.println(line);
        }
        for (String format : new String[] {"%", "100% sure", "50%!", "%-d", "%--5d", "%-05d", "%5n", "%5%|", "%.f", "%2$s", "%<s",
            "%s %s", "%c|%1$-3c|", "%.1c", "%05s", "%y", "%D", "%1$s %1$d %<x", "%f"}) {
            System.out.println(format + " -> " + attempt(format, 65));
        }
        try {
            System.out.printf("printed before the failure: %d %d%n", 1, "two");
        } catch (IllegalFormatException e) {
            System.out.println(e.getMessage());
        }
    }
}
