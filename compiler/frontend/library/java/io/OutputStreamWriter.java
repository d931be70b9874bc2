package java.io;

/** Writes characters to a standard stream. */
public class OutputStreamWriter extends HeldText {
    private final OutputStream out;

    public OutputStreamWriter(OutputStream out, java.nio.charset.Charset charset) { this(out); }

    public OutputStreamWriter(OutputStream out) {
        super(SIZE);
        this.out = out;
    }

    void pass(char[] text, int count) { out.put(text, 0, count); }
    void closeTarget() throws IOException { out.close(); }

    public void flush() throws IOException { release(); }
}
