package java.io;

/** Gathers characters into a string. */
public class StringWriter extends Writer {
    private final StringBuffer buffer = new StringBuffer();

    public StringWriter() {}

    public void write(int c) { buffer.append((char) c); }
    public void write(String text) { buffer.append(text); }
    public void write(char[] text, int offset, int count) { buffer.append(text, offset, count); }
    public StringWriter append(char c) { return append(Strings.of(c)); }
    public StringBuffer getBuffer() { return buffer; }
    public String toString() { return buffer.toString(); }
    public void flush() {}
    public void close() throws IOException {}

    public StringWriter append(CharSequence text) {
        buffer.append(text);
        return this;
    }
}
