package uma.text;

/** Searching, trimming, joining and replacing for {@code String}. */
public final class Texts {
    private Texts() {}

    public static int indexOf(String text, int codePoint, int from) {
        if (codePoint > 0xffff && codePoint <= 0x10ffff) return indexOf(text, Character.toString(codePoint), from);
        char[] chars = Strings.chars(text);
        for (int at = Vm.max(from, 0); at < chars.length; at++) {
            if (chars[at] == codePoint) return at;
        }
        return -1;
    }

    public static int lastIndexOf(String text, int codePoint, int from) {
        if (codePoint > 0xffff && codePoint <= 0x10ffff) return lastIndexOf(text, Character.toString(codePoint), from);
        char[] chars = Strings.chars(text);
        for (int at = Vm.min(from, chars.length - 1); at >= 0; at--) {
            if (chars[at] == codePoint) return at;
        }
        return -1;
    }

    public static int indexOf(String text, String part, int from) {
        return indexOf(Strings.chars(text), text.length(), part, from);
    }

    public static int indexOf(char[] chars, int length, String part, int from) {
        char[] wanted = Strings.chars(part);
        for (int at = Vm.min(Vm.max(from, 0), length); at <= length - wanted.length; at++) {
            int matched = 0;
            while (matched < wanted.length && chars[at + matched] == wanted[matched]) matched++;
            if (matched == wanted.length) return at;
        }
        return -1;
    }

    public static int lastIndexOf(String text, String part, int from) {
        for (int at = Vm.min(from, text.length() - part.length()); at >= 0; at--) {
            if (text.startsWith(part, at)) return at;
        }
        return -1;
    }

    public static int codePointCount(String text) {
        int count = 0;
        for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) count++;
        return count;
    }

    public static String trim(String text) {
        int begin = 0;
        int end = text.length();
        while (begin < end && text.charAt(begin) <= ' ') begin++;
        while (begin < end && text.charAt(end - 1) <= ' ') end--;
        return text.substring(begin, end);
    }

    public static int leadingSpace(String text) {
        int count = 0;
        while (count < text.length() && Character.isWhitespace(text.charAt(count))) count++;
        return count;
    }

    public static int trailingSpace(String text) {
        int count = 0;
        while (count < text.length() && Character.isWhitespace(text.charAt(text.length() - 1 - count))) count++;
        return count;
    }

    public static String indent(String text, int columns) {
        String lines = text.replace("\r\n", "\n").replace('\r', '\n');
        StringBuilder result = new StringBuilder();
        for (int start = 0; start < lines.length(); ) {
            int end = lines.indexOf('\n', start);
            String line = lines.substring(start, end < 0 ? lines.length() : end);
            if (columns >= 0) result.append(" ".repeat(columns)).append(line);
            else result.append(line.substring((int) Vm.min(-(long) columns, leadingSpace(line))));
            result.append('\n');
            start += line.length() + 1;
        }
        return result.toString();
    }

    public static String replace(String text, char old, char fresh) {
        if (old == fresh || text.indexOf(old) < 0) return text;
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] == old) chars[i] = fresh;
        }
        return Strings.wrap(chars);
    }

    public static String replace(String text, String old, String fresh) {
        int found = text.indexOf(old);
        if (found < 0) return text;
        StringBuilder result = new StringBuilder();
        int copied = 0;
        while (found >= 0) {
            result.append(text.substring(copied, found)).append(fresh);
            copied = found + old.length();
            found = found == text.length() ? -1 : text.indexOf(old, Vm.max(copied, found + 1));
        }
        return result.append(text.substring(copied)).toString();
    }

    public static String join(CharSequence glue, CharSequence[] parts) {
        String between = glue.toString();
        StringBuilder result = new StringBuilder();
        for (int i = 0; i < parts.length; i++) result.append(i == 0 ? "" : between).append(parts[i]);
        return result.toString();
    }

    public static String join(CharSequence glue, Iterable<? extends CharSequence> parts) {
        String between = glue.toString();
        StringBuilder result = new StringBuilder();
        String before = "";
        for (CharSequence part : parts) {
            result.append(before).append(part);
            before = between;
        }
        return result.toString();
    }
}
