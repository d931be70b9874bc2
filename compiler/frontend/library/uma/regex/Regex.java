package uma.regex;

/** The methods of {@code String} that take a regular expression. */
public final class Regex {
    private Regex() {}

    public static boolean matches(String text, String pattern) { return new Matcher(pattern, text).matchesAll(); }

    public static String[] split(String text, String pattern, int limit) {
        Matcher matcher = new Matcher(pattern, text);
        String[] parts = new String[8];
        int count = 0;
        int start = 0;
        while ((limit <= 0 || count < limit - 1) && matcher.findNext()) {
            if (matcher.end(0) == 0) continue;
            if (count + 1 == parts.length) parts = resized(parts, count, 2 * parts.length);
            parts[count++] = text.substring(start, matcher.start(0));
            start = matcher.end(0);
        }
        parts[count++] = text.substring(start);
        while (limit == 0 && start > 0 && count > 0 && parts[count - 1].isEmpty()) count--;
        return resized(parts, count, count);
    }

    private static String[] resized(String[] parts, int count, int length) {
        String[] copy = new String[length];
        Vm.arrayCopy(parts, 0, copy, 0, count);
        return copy;
    }

    public static String replace(String text, String pattern, String replacement, boolean everywhere) {
        Matcher matcher = new Matcher(pattern, text);
        if (!matcher.findNext()) return text;
        StringBuilder result = new StringBuilder();
        int copied = 0;
        do {
            result.append(text.substring(copied, matcher.start(0)));
            expand(replacement, matcher, result);
            copied = matcher.end(0);
        } while (everywhere && matcher.findNext());
        return result.append(text.substring(copied)).toString();
    }

    /** Appends the replacement, in which {@code $1} is a group and a backslash quotes the next character. */
    private static void expand(String replacement, Matcher matcher, StringBuilder result) {
        for (int at = 0; at < replacement.length(); ) {
            char c = replacement.charAt(at++);
            if (c == '\\') {
                if (at == replacement.length()) {
                    throw new IllegalArgumentException("character to be escaped is missing");
                }
                result.append(replacement.charAt(at++));
            } else if (c == '$') {
                if (at == replacement.length()) {
                    throw new IllegalArgumentException("Illegal group reference: group index is missing");
                }
                int group = digitAt(replacement, at++);
                if (group < 0) throw new IllegalArgumentException("Illegal group reference");
                if (group > matcher.groupCount()) throw new IndexOutOfBoundsException("No group " + group);
                while (digitAt(replacement, at) >= 0 && 10 * group + digitAt(replacement, at) <= matcher.groupCount()) {
                    group = 10 * group + digitAt(replacement, at++);
                }
                result.append(matcher.group(group));
            } else {
                result.append(c);
            }
        }
    }

    private static int digitAt(String text, int at) {
        return at < text.length() ? "0123456789".indexOf(text.charAt(at)) : -1;
    }
}
