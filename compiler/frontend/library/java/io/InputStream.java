package java.io;

/** A source of bytes. Standard input is the only one, and it is read through a Scanner or a Reader. */
public final class InputStream implements Closeable {
    /** For {@code System} alone: programs cannot name the parameter's type. */
    public InputStream(Vm library) {}

    public void close() throws IOException {}
}
