package java.io;

import java.util.Locale;
import uma.format.Format;

/** Standard output or standard error. The runtime does the buffering, so printing changes no object. */
public final class PrintStream extends OutputStream implements Appendable {
    private final int stream;
    private boolean isClosed;

    /** For {@code System} alone: programs cannot name the first parameter's type. */
    public PrintStream(Vm library, int stream) { this.stream = stream; }

    void put(char[] text, int from, int count) {
        if (!isClosed) Vm.write(stream, text, from, count);
    }

    public void print(String text) {
        char[] chars = Strings.chars(Strings.of(text));
        put(chars, 0, chars.length);
    }

    public void print(boolean value) { print(Strings.of(value)); }
    public void print(char value) { print(Strings.of(value)); }
    public void print(int value) { print(Strings.of(value)); }
    public void print(long value) { print(Strings.of(value)); }
    public void print(float value) { print(Strings.of(value)); }
    public void print(double value) { print(Strings.of(value)); }
    public void print(char[] text) { print(new String(text)); }
    public void print(Object value) { print(Strings.of(value)); }

    public void println() { print("\n"); }
    public void println(String text) { print(Strings.concat(Strings.of(text), "\n")); }
    public void println(boolean value) { println(Strings.of(value)); }
    public void println(char value) { println(Strings.of(value)); }
    public void println(int value) { println(Strings.of(value)); }
    public void println(long value) { println(Strings.of(value)); }
    public void println(float value) { println(Strings.of(value)); }
    public void println(double value) { println(Strings.of(value)); }
    public void println(char[] text) { println(new String(text)); }
    public void println(Object value) { println(Strings.of(value)); }

    public PrintStream printf(String format, Object... arguments) { return format(format, arguments); }
    public PrintStream printf(Locale locale, String format, Object... arguments) { return format(format, arguments); }
    public PrintStream format(Locale locale, String format, Object... arguments) { return format(format, arguments); }

    public PrintStream format(String format, Object... arguments) {
        StringBuilder text = new StringBuilder();
        try {
            Format.append(text, format, arguments);
        } finally {
            // What came before a bad argument is printed all the same.
            print(text.toString());
        }
        return this;
    }

    public PrintStream append(char c) { return append(Strings.of(c)); }

    public PrintStream append(CharSequence text, int start, int end) {
        return append(Strings.of(text).substring(start, end));
    }

    public PrintStream append(CharSequence text) {
        print(Strings.of(text));
        return this;
    }

    public void flush() {}
    public void close() { isClosed = true; }
}
