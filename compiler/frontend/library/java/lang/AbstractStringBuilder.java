package java.lang;

/** Growable text: all of StringBuilder and StringBuffer, each of which passes itself as {@code B}. */
abstract class AbstractStringBuilder<B extends Appendable> implements CharSequence, Appendable, Comparable<B> {
    private char[] chars;
    private int length;

    AbstractStringBuilder(int capacity) { chars = new char[capacity]; }

    AbstractStringBuilder(String text) {
        chars = new char[text.length() + 16];
        length = Strings.put(text, chars, 0);
    }

    public int length() { return length; }
    public boolean isEmpty() { return length == 0; }
    public int capacity() { return chars.length; }
    public String toString() { return new String(chars, 0, length); }
    public int compareTo(B other) { return toString().compareTo(other.toString()); }

    public void ensureCapacity(int capacity) {
        if (capacity > chars.length) grow(capacity - length);
    }

    private void reserve(int extra) {
        if (extra > chars.length - length) grow(extra);
    }

    private void grow(int extra) {
        char[] larger = Strings.allocate(Vm.max((long) length + extra, 2 * chars.length + 2));
        Vm.arrayCopy(chars, 0, larger, 0, length);
        chars = larger;
    }

    public B append(char c) {
        reserve(1);
        chars[length++] = c;
        return (B) this;
    }

    public B append(String text) {
        String part = Strings.of(text);
        reserve(part.length());
        length = Strings.put(part, chars, length);
        return (B) this;
    }

    public B append(long number) {
        int count = Strings.decimalLength(number);
        reserve(count);
        length += count;
        Strings.putDecimal(number, chars, length);
        return (B) this;
    }

    public B append(int number) { return append((long) number); }
    public B append(float number) { return append(Strings.of(number)); }
    public B append(double number) { return append(Strings.of(number)); }
    public B append(boolean value) { return append(Strings.of(value)); }
    public B append(Object value) { return append(Strings.of(value)); }
    public B append(char[] text) { return append(new String(text)); }
    public B append(char[] text, int offset, int count) { return append(new String(text, offset, count)); }
    public B append(CharSequence text) { return text == null ? append("null") : append(text, 0, text.length()); }

    public B append(CharSequence text, int start, int end) {
        CharSequence source = text == null ? "null" : text;
        if (start < 0 || start > end || end > source.length()) {
            throw new IndexOutOfBoundsException(range(start, end, source.length()));
        }
        reserve(end - start);
        for (int i = start; i < end; i++) chars[length++] = source.charAt(i);
        return (B) this;
    }

    public B appendCodePoint(int codePoint) {
        return codePoint >>> 16 == 0 ? append((char) codePoint) : append(Character.toString(codePoint));
    }

    public B insert(int at, String text) {
        if (at < 0 || at > length) throw new StringIndexOutOfBoundsException("offset " + at + ", length " + length);
        return replace(at, at, Strings.of(text));
    }

    public B insert(int at, char c) { return insert(at, Strings.of(c)); }
    public B insert(int at, int number) { return insert(at, Strings.of(number)); }
    public B insert(int at, long number) { return insert(at, Strings.of(number)); }
    public B insert(int at, float number) { return insert(at, Strings.of(number)); }
    public B insert(int at, double number) { return insert(at, Strings.of(number)); }
    public B insert(int at, boolean value) { return insert(at, Strings.of(value)); }
    public B insert(int at, Object value) { return insert(at, Strings.of(value)); }
    public B insert(int at, char[] text) { return insert(at, new String(text)); }
    public B delete(int start, int end) { return replace(start, end, ""); }

    public B deleteCharAt(int index) {
        checkIndex(index);
        return replace(index, index + 1, "");
    }

    public B replace(int start, int end, String text) {
        end = Vm.min(end, length);
        checkRange(start, end);
        int growth = text.length() - (end - start);
        reserve(growth);
        Vm.arrayCopy(chars, end, chars, end + growth, length - end);
        Strings.put(text, chars, start);
        length += growth;
        return (B) this;
    }

    public B reverse() {
        for (int low = 0, high = length - 1; low < high; low++, high--) swap(low, high);
        // Surrogate pairs keep their inner order.
        for (int i = 0; i + 1 < length; i++) {
            if (Character.isSurrogatePair(chars[i + 1], chars[i])) swap(i, ++i);
        }
        return (B) this;
    }

    private void swap(int i, int j) {
        char kept = chars[i];
        chars[i] = chars[j];
        chars[j] = kept;
    }

    public char charAt(int index) {
        checkIndex(index);
        return chars[index];
    }

    public void setCharAt(int index, char c) {
        checkIndex(index);
        chars[index] = c;
    }

    public void setLength(int newLength) {
        if (newLength < 0) throw new StringIndexOutOfBoundsException(newLength);
        reserve(newLength - length);
        for (int i = length; i < newLength; i++) chars[i] = 0;
        length = newLength;
    }

    public String substring(int start, int end) {
        checkRange(start, end);
        return new String(chars, start, end - start);
    }

    public String substring(int start) { return substring(start, length); }
    public CharSequence subSequence(int start, int end) { return substring(start, end); }
    public int codePointAt(int index) { return Character.codePointAt(this, index); }
    public int indexOf(String part) { return indexOf(part, 0); }
    public int indexOf(String part, int from) { return uma.text.Texts.indexOf(chars, length, part, from); }
    public int lastIndexOf(String part) { return toString().lastIndexOf(part); }
    public int lastIndexOf(String part, int from) { return toString().lastIndexOf(part, from); }

    private void checkIndex(int index) {
        if (index < 0 || index >= length) throw badIndex(index);
    }

    private RuntimeException badIndex(int index) {
        return new StringIndexOutOfBoundsException("index " + index + ", length " + length);
    }

    private void checkRange(int start, int end) {
        if (start < 0 || start > end || end > length) {
            throw new StringIndexOutOfBoundsException(range(start, end, length));
        }
    }

    private static String range(int start, int end, int length) {
        return "start " + start + ", end " + end + ", length " + length;
    }
}
