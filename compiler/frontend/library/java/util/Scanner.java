package java.util;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;

/** Reads lines, and tokens between white space. It takes no more input than each call needs. */
public final class Scanner implements Iterator<String>, Closeable {
    private final Reader source;

    /** What has been taken from the source and not yet given out. */
    private final StringBuilder ahead = new StringBuilder();

    private boolean isDrained;
    private boolean isClosed;

    /** Where the token that was looked at last ends. */
    private int tokenEnd;

    public Scanner(InputStream in) { this(new InputStreamReader(in)); }
    public Scanner(InputStream in, java.nio.charset.Charset charset) { this(in); }
    public Scanner(String text) { this(new StringReader(text)); }
    public Scanner(Reader source) { this.source = source; }

    public Scanner useLocale(Locale locale) { return this; }
    public boolean hasNext() { return peekToken() != null; }
    public boolean hasNextLine() { return peek(0) >= 0; }
    public boolean hasNextInt() { return fits(peekToken(), Integer.MAX_VALUE); }
    public boolean hasNextLong() { return fits(peekToken(), Long.MAX_VALUE); }
    public boolean hasNextDouble() { return isFloating(peekToken()); }
    public boolean hasNextFloat() { return hasNextDouble(); }

    public boolean hasNextBoolean() {
        return "true".equalsIgnoreCase(peekToken()) || "false".equalsIgnoreCase(peekToken());
    }

    public String next() { return take(true); }
    public byte nextByte() { return (byte) nextInteger(Byte.MAX_VALUE); }
    public short nextShort() { return (short) nextInteger(Short.MAX_VALUE); }
    public int nextInt() { return (int) nextInteger(Integer.MAX_VALUE); }
    public long nextLong() { return nextInteger(Long.MAX_VALUE); }
    public double nextDouble() { return Double.parseDouble(ungrouped(take(hasNextDouble()))); }
    public float nextFloat() { return Float.parseFloat(ungrouped(take(hasNextDouble()))); }
    public boolean nextBoolean() { return Boolean.parseBoolean(take(hasNextBoolean())); }

    public String nextLine() {
        if (peek(0) < 0) throw new NoSuchElementException("No line found");
        int end = 0;
        while (!endsLine(peek(end))) end++;
        String line = ahead.substring(0, end);
        ahead.delete(0, peek(end) == '\r' && peek(end + 1) == '\n' ? end + 2 : end + 1);
        return line;
    }

    public void close() {
        isClosed = true;
        try {
            source.close();
        } catch (IOException e) {
            isDrained = true;
        }
    }

    private static boolean endsLine(int c) { return c < 0 || c == '\n' || c == '\r' || c == 0x85 || (c | 1) == 0x2029; }

    private long nextInteger(long max) {
        String token = peekToken();
        if (token != null && !fits(token, max) && isInteger(token)) {
            throw new InputMismatchException("For input string: \"" + ungrouped(token) + "\"");
        }
        return Long.parseLong(ungrouped(take(isInteger(token))));
    }

    /** Gives the next token. One of the wrong kind stays, though the white space before it goes. */
    private String take(boolean isRightKind) {
        String token = peekToken();
        if (token == null) throw Misuse.exhausted();
        ahead.delete(0, isRightKind ? tokenEnd : tokenEnd - token.length());
        if (!isRightKind) throw new InputMismatchException();
        return token;
    }

    private String peekToken() {
        int start = 0;
        while (Character.isWhitespace(peek(start))) start++;
        tokenEnd = start;
        while (peek(tokenEnd) >= 0 && !Character.isWhitespace(peek(tokenEnd))) tokenEnd++;
        return tokenEnd == start ? null : ahead.substring(start, tokenEnd);
    }

    /** The character so far ahead, or -1. A failing source counts as one that has ended. */
    private int peek(int offset) {
        if (isClosed) throw new IllegalStateException("Scanner closed");
        try {
            while (offset >= ahead.length() && !isDrained) {
                int c = source.read();
                if (c < 0) isDrained = true;
                else ahead.append((char) c);
            }
        } catch (IOException e) {
            isDrained = true;
        }
        return offset < ahead.length() ? ahead.charAt(offset) : -1;
    }

    private static String ungrouped(String token) { return token.replace(",", ""); }
    private static boolean isInteger(String token) { return token != null && isWhole(withoutSign(token)); }

    private static String withoutSign(String text) {
        return text.startsWith("-") || text.startsWith("+") ? text.substring(1) : text;
    }

    private static boolean fits(String token, long max) {
        if (!isInteger(token)) return false;
        try {
            long value = Long.parseLong(ungrouped(token));
            return value <= max && value >= -max - 1;
        } catch (NumberFormatException tooLarge) {
            return false;
        }
    }

    private static boolean isFloating(String token) {
        if (token == null) return false;
        String number = withoutSign(token);
        if (number.equals("NaN") || number.equals("Infinity")) return true;
        int exponent = Vm.max(number.indexOf('e'), number.indexOf('E'));
        if (exponent >= 0 && !isDigits(withoutSign(number.substring(exponent + 1)))) return false;
        if (exponent >= 0) number = number.substring(0, exponent);
        int point = number.indexOf('.');
        if (point < 0) return isWhole(number);
        String fraction = number.substring(point + 1);
        return point == 0 ? isDigits(fraction) : isWhole(number.substring(0, point)) && isDigits(fraction + "0");
    }

    /** Digits, perhaps in groups of three between commas. */
    private static boolean isWhole(String text) {
        if (text.indexOf(',') < 0) return isDigits(text);
        for (int i = 0; i < text.length(); i++) {
            if ((text.charAt(i) == ',') != ((text.length() - i) % 4 == 0)) return false;
        }
        return text.charAt(0) > '0' && isDigits(ungrouped(text));
    }

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') return false;
        }
        return !text.isEmpty();
    }
}
