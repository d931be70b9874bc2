package java.io;

import uma.NotSupportedError;

/**
 * Standard input, the only source of bytes. The runtime decodes it, so its bytes can be read only if they are ASCII.
 */
public final class InputStream implements Closeable {
    private char[] buffer;
    private int position;
    private int count;
    private boolean isClosed;

    /** For {@code System} alone: programs cannot name the parameter's type. */
    public InputStream(Vm library) {}

    public int read(byte[] target) throws IOException { return read(target, 0, target.length); }
    public void close() throws IOException { isClosed = true; }

    public int read() throws IOException {
        int c = readChar();
        if (c >= 128) throw new NotSupportedError("reading text outside ASCII as bytes");
        return c;
    }

    public int read(byte[] target, int offset, int wanted) throws IOException {
        for (int taken = 0; taken < wanted; taken++) {
            if (taken > 0 && !hasBuffered()) return taken;
            int c = read();
            if (c < 0) return -1;
            target[offset + taken] = (byte) c;
        }
        return wanted;
    }

    boolean hasBuffered() { return position < count; }

    int readChar() throws IOException {
        if (isClosed) throw new IOException("Stream closed");
        if (position == count) {
            if (buffer == null) buffer = new char[8192];
            count = Vm.read(buffer);
            position = 0;
        }
        return position < count ? buffer[position++] : -1;
    }
}
