package java.io;

/** The characters of standard input. */
public class InputStreamReader extends Reader {
    private final InputStream in;

    public InputStreamReader(InputStream in) { this.in = in; }
    public InputStreamReader(InputStream in, java.nio.charset.Charset charset) { this(in); }

    public int read() throws IOException { return in.readChar(); }
    public void close() throws IOException { in.close(); }

    public int read(char[] target, int offset, int wanted) throws IOException {
        int taken = 0;
        for (; taken < wanted && (taken == 0 || in.hasBuffered()); taken++) {
            int c = in.readChar();
            if (c < 0) return -1;
            target[offset + taken] = (char) c;
        }
        return taken;
    }
}
