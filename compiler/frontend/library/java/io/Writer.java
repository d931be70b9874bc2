package java.io;

/** A sink for characters. */
public abstract class Writer implements Appendable, Closeable {
    protected Writer() {}

    public abstract void write(char[] text, int offset, int count) throws IOException;
    public abstract void flush() throws IOException;

    public void write(int c) throws IOException { write(new char[] {(char) c}, 0, 1); }
    public void write(char[] text) throws IOException { write(text, 0, text.length); }
    public void write(String text) throws IOException { write(text.toCharArray()); }

    public void write(String text, int offset, int count) throws IOException {
        write(text.substring(offset, offset + count));
    }

    public Writer append(char c) throws IOException { return append(Strings.of(c)); }

    public Writer append(CharSequence text, int start, int end) throws IOException {
        return append(Strings.of(text).substring(start, end));
    }

    public Writer append(CharSequence text) throws IOException {
        write(Strings.of(text));
        return this;
    }
}
