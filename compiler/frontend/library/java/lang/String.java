package java.lang;

import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.Locale;
import uma.format.Format;
import uma.regex.Regex;
import uma.text.CaseInsensitiveOrder;
import uma.text.Casing;
import uma.text.Interned;
import uma.text.Texts;
import uma.text.Utf8;

/** Immutable UTF-16 text. Every program loads this file, so the longer methods live in {@code uma.text}. */
public final class String implements CharSequence, Comparable<String>, java.io.Serializable {
    public static final Comparator<String> CASE_INSENSITIVE_ORDER = new CaseInsensitiveOrder();

    private final char[] value;

    public String() { value = new char[0]; }
    public String(String text) { value = text.value; }
    public String(StringBuilder text) { value = text.toString().value; }
    public String(StringBuffer text) { value = text.toString().value; }
    public String(char[] chars) { value = slice(chars, 0, chars.length); }
    public String(byte[] bytes) { value = Utf8.decode(bytes).value; }
    public String(byte[] bytes, Charset charset) { this(bytes); }

    public String(char[] chars, int offset, int count) {
        if (offset < 0 || count < 0 || offset > chars.length - count) {
            String range = "offset " + offset + ", count " + count + ", length " + chars.length;
            throw new StringIndexOutOfBoundsException(range);
        }
        value = slice(chars, offset, count);
    }

    /** Takes over the array. The flag only tells this constructor from the one that copies. */
    String(char[] chars, boolean isOwned) { value = chars; }

    char[] array() { return value; }

    private static char[] slice(char[] chars, int from, int count) {
        char[] copy = new char[count];
        Vm.arrayCopy(chars, from, copy, 0, count);
        return copy;
    }

    public static String valueOf(boolean value) { return Strings.of(value); }
    public static String valueOf(char value) { return Strings.of(value); }
    public static String valueOf(int value) { return Strings.of(value); }
    public static String valueOf(long value) { return Strings.of(value); }
    public static String valueOf(float value) { return Strings.of(value); }
    public static String valueOf(double value) { return Strings.of(value); }
    public static String valueOf(Object value) { return value == null ? "null" : value.toString(); }
    public static String valueOf(char[] chars) { return new String(chars); }
    public static String valueOf(char[] chars, int offset, int count) { return new String(chars, offset, count); }
    public static String copyValueOf(char[] chars) { return new String(chars); }
    public static String format(String format, Object... arguments) { return Format.apply(format, arguments); }

    public static String format(Locale locale, String format, Object... arguments) {
        return Format.apply(format, arguments);
    }

    public static String join(CharSequence glue, CharSequence... parts) { return Texts.join(glue, parts); }

    public static String join(CharSequence glue, Iterable<? extends CharSequence> parts) {
        return Texts.join(glue, parts);
    }

    public int length() { return value.length; }
    public boolean isEmpty() { return value.length == 0; }
    public String toString() { return this; }
    public String intern() { return Interned.canonical(this); }
    public char[] toCharArray() { return slice(value, 0, value.length); }
    public byte[] getBytes() { return Utf8.encode(this); }
    public byte[] getBytes(Charset charset) { return getBytes(); }

    public char charAt(int index) {
        char[] chars = value;
        if (index < 0 || index >= chars.length) throw badIndex(index);
        return chars[index];
    }

    public int codePointAt(int index) { return Character.codePointAt(this, index); }
    public int codePointCount(int begin, int end) { return Texts.codePointCount(substring(begin, end)); }

    public void getChars(int begin, int end, char[] target, int at) {
        if (begin < 0 || begin > end || end > value.length) throw badRange(begin, end);
        if (at < 0 || at > target.length - (end - begin)) throw badIndex(at);
        Vm.arrayCopy(value, begin, target, at, end - begin);
    }

    public String substring(int begin) { return substring(begin, value.length); }
    public CharSequence subSequence(int begin, int end) { return substring(begin, end); }

    public String substring(int begin, int end) {
        if (begin < 0 || begin > end || end > value.length) throw badRange(begin, end);
        return end - begin == value.length ? this : new String(slice(value, begin, end - begin), true);
    }

    public boolean equals(Object other) {
        if (this == other) return true;
        if (!(other instanceof String)) return false;
        char[] mine = value;
        char[] theirs = ((String) other).value;
        if (mine.length != theirs.length) return false;
        for (int i = 0; i < mine.length; i++) {
            if (mine[i] != theirs[i]) return false;
        }
        return true;
    }

    public int hashCode() {
        int hash = 0;
        for (char c : value) hash = 31 * hash + c;
        return hash;
    }

    public int compareTo(String other) {
        char[] mine = value;
        char[] theirs = other.value;
        int shared = Vm.min(mine.length, theirs.length);
        for (int i = 0; i < shared; i++) {
            if (mine[i] != theirs[i]) return mine[i] - theirs[i];
        }
        return mine.length - theirs.length;
    }

    public boolean contentEquals(CharSequence other) { return equals(other.toString()); }
    public boolean equalsIgnoreCase(String other) { return other != null && Casing.compare(this, other) == 0; }
    public int compareToIgnoreCase(String other) { return Casing.compare(this, other); }
    public boolean startsWith(String prefix) { return startsWith(prefix, 0); }
    public boolean startsWith(String prefix, int at) { return regionMatches(at, prefix, 0, prefix.value.length); }
    public boolean endsWith(String suffix) { return startsWith(suffix, value.length - suffix.value.length); }

    public boolean regionMatches(int at, String other, int otherAt, int count) {
        if (at < 0 || otherAt < 0 || (long) at + count > value.length) return false;
        if ((long) otherAt + count > other.value.length) return false;
        for (int i = 0; i < count; i++) {
            if (value[at + i] != other.value[otherAt + i]) return false;
        }
        return true;
    }

    public boolean regionMatches(boolean ignoreCase, int at, String other, int otherAt, int count) {
        if (!ignoreCase) return regionMatches(at, other, otherAt, count);
        return Casing.fold(this).regionMatches(at, Casing.fold(other), otherAt, count);
    }

    public boolean contains(CharSequence part) { return indexOf(part.toString(), 0) >= 0; }
    public int indexOf(int codePoint) { return indexOf(codePoint, 0); }
    public int indexOf(int codePoint, int from) { return Texts.indexOf(this, codePoint, from); }
    public int indexOf(String part) { return indexOf(part, 0); }
    public int indexOf(String part, int from) { return Texts.indexOf(this, part, from); }
    public int lastIndexOf(int codePoint) { return lastIndexOf(codePoint, value.length); }
    public int lastIndexOf(int codePoint, int from) { return Texts.lastIndexOf(this, codePoint, from); }
    public int lastIndexOf(String part) { return lastIndexOf(part, value.length); }
    public int lastIndexOf(String part, int from) { return Texts.lastIndexOf(this, part, from); }

    public String concat(String other) { return other.isEmpty() ? this : Strings.concat(this, other); }
    public String formatted(Object... arguments) { return Format.apply(this, arguments); }
    public String replace(char old, char fresh) { return Texts.replace(this, old, fresh); }

    public String replace(CharSequence old, CharSequence fresh) {
        return Texts.replace(this, old.toString(), fresh.toString());
    }

    public String toLowerCase() { return Casing.lower(this); }
    public String toLowerCase(Locale locale) { return Casing.lower(this); }
    public String toUpperCase() { return Casing.upper(this); }
    public String toUpperCase(Locale locale) { return Casing.upper(this); }
    public String trim() { return Texts.trim(this); }
    public String strip() { return stripLeading().stripTrailing(); }
    public String stripLeading() { return substring(Texts.leadingSpace(this)); }
    public String stripTrailing() { return substring(0, value.length - Texts.trailingSpace(this)); }
    public boolean isBlank() { return Texts.leadingSpace(this) == value.length; }
    public String indent(int columns) { return Texts.indent(this, columns); }

    public String repeat(int count) {
        if (count < 0) throw new IllegalArgumentException("count is negative: " + count);
        char[] text = Strings.allocate((long) value.length * count);
        for (int at = 0; at < text.length; ) at = Strings.put(this, text, at);
        return new String(text, true);
    }

    public String[] split(String regex) { return split(regex, 0); }
    public String[] split(String regex, int limit) { return Regex.split(this, regex, limit); }
    public boolean matches(String regex) { return Regex.matches(this, regex); }
    public String replaceAll(String regex, String replacement) { return Regex.replace(this, regex, replacement, true); }

    public String replaceFirst(String regex, String replacement) {
        return Regex.replace(this, regex, replacement, false);
    }

    private static RuntimeException badIndex(int index) { return new StringIndexOutOfBoundsException(index); }

    private RuntimeException badRange(int begin, int end) {
        return new StringIndexOutOfBoundsException("begin " + begin + ", end " + end + ", length " + value.length);
    }
}
