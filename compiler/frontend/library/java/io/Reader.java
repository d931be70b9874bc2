package java.io;

/** A source of characters. */
public abstract class Reader implements Closeable {
    protected Reader() {}

    public abstract int read(char[] target, int offset, int wanted) throws IOException;

    public int read(char[] target) throws IOException { return read(target, 0, target.length); }

    public int read() throws IOException {
        char[] one = new char[1];
        return read(one, 0, 1) < 0 ? -1 : one[0];
    }
}
