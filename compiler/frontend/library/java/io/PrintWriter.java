package java.io;

import java.util.Locale;

/** Prints values to a writer, and notes failures instead of throwing them. */
public class PrintWriter extends Writer {
    private final Writer out;
    private final boolean flushesLines;
    private boolean hasFailed;

    public PrintWriter(Writer out) { this(out, false); }
    public PrintWriter(OutputStream out) { this(out, false); }

    public PrintWriter(OutputStream out, boolean flushesLines) {
        this(new BufferedWriter(new OutputStreamWriter(out)), flushesLines);
    }

    public PrintWriter(Writer out, boolean flushesLines) {
        this.out = out;
        this.flushesLines = flushesLines;
    }

    public void write(int c) { write(Strings.of((char) c)); }
    public void write(char[] text) { write(text, 0, text.length); }
    public void write(String text) { write(text.toCharArray()); }
    public void write(String text, int offset, int count) { write(text.substring(offset, offset + count)); }

    public void write(char[] text, int offset, int count) {
        try {
            out.write(text, offset, count);
        } catch (IOException e) {
            hasFailed = true;
        }
    }

    public void print(boolean value) { write(Strings.of(value)); }
    public void print(char value) { write(Strings.of(value)); }
    public void print(long value) { write(Strings.of(value)); }
    public void print(float value) { write(Strings.of(value)); }
    public void print(double value) { write(Strings.of(value)); }
    public void print(char[] text) { write(text); }
    public void print(String text) { write(Strings.of(text)); }
    public void print(Object value) { write(Strings.of(value)); }

    public void println() { line(""); }
    public void println(boolean value) { line(Strings.of(value)); }
    public void println(char value) { line(Strings.of(value)); }
    public void println(long value) { line(Strings.of(value)); }
    public void println(float value) { line(Strings.of(value)); }
    public void println(double value) { line(Strings.of(value)); }
    public void println(char[] text) { line(new String(text)); }
    public void println(String text) { line(Strings.of(text)); }
    public void println(Object value) { line(Strings.of(value)); }

    public PrintWriter printf(String format, Object... arguments) { return send(String.format(format, arguments)); }
    public PrintWriter format(String format, Object... arguments) { return printf(format, arguments); }
    public PrintWriter printf(Locale locale, String format, Object... arguments) { return printf(format, arguments); }
    public PrintWriter format(Locale locale, String format, Object... arguments) { return printf(format, arguments); }
    public PrintWriter append(char c) { return append(Strings.of(c)); }

    public PrintWriter append(CharSequence text) {
        print(text);
        return this;
    }

    public boolean checkError() {
        flush();
        return hasFailed;
    }

    public void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            hasFailed = true;
        }
    }

    public void close() {
        try {
            out.close();
        } catch (IOException e) {
            hasFailed = true;
        }
    }

    private void line(String text) { send(text + "\n"); }

    private PrintWriter send(String text) {
        write(text);
        if (flushesLines) flush();
        return this;
    }
}
