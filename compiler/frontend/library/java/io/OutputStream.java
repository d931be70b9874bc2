package java.io;

/** A sink for bytes. The standard streams are the only ones, so programs cannot extend it. */
public abstract class OutputStream implements Closeable {
    OutputStream() {}

    public void flush() throws IOException {}

    abstract void put(char[] text, int from, int count);
}
