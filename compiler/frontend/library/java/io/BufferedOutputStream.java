package java.io;

/** Only ever the target of a writer, which holds text back itself, and so this passes everything straight on. */
public class BufferedOutputStream extends OutputStream {
    private final OutputStream out;

    public BufferedOutputStream(OutputStream out) { this.out = out; }
    public BufferedOutputStream(OutputStream out, int size) { this(out); }

    void put(char[] text, int from, int count) { out.put(text, from, count); }

    public void close() throws IOException { out.close(); }
}
