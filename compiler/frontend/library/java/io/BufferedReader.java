package java.io;

/** Reads lines. Standard input has a buffer of its own, so this needs none. */
public class BufferedReader extends Reader {
    private final Reader in;

    /** Whether the last line ended in a carriage return, to which a line feed may still belong. */
    private boolean followsReturn;

    public BufferedReader(Reader in) { this.in = in; }
    public BufferedReader(Reader in, int size) { this(in); }

    public void close() throws IOException { in.close(); }

    public int read() throws IOException {
        int c = in.read();
        if (c == '\n' && followsReturn) c = in.read();
        followsReturn = false;
        return c;
    }

    public int read(char[] target, int offset, int wanted) throws IOException {
        if (!followsReturn || wanted == 0) return in.read(target, offset, wanted);
        int c = read();
        if (c >= 0) target[offset] = (char) c;
        return c < 0 ? -1 : 1;
    }

    public String readLine() throws IOException {
        int c = read();
        if (c < 0) return null;
        StringBuilder line = new StringBuilder();
        for (; c >= 0 && c != '\n' && c != '\r'; c = in.read()) line.append((char) c);
        followsReturn = c == '\r';
        return line.toString();
    }
}
