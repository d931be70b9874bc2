package java.io;

/**
 * Text that a writer holds back. The buffers have the JVM's sizes, because what is never flushed is never printed, and
 * what is printed late comes after other output.
 */
abstract class HeldText extends Writer {
    static final int SIZE = 8192;

    private final char[] buffer;
    private int count;
    private boolean isClosed;

    HeldText(int size) { buffer = new char[size]; }

    abstract void pass(char[] text, int count) throws IOException;
    abstract void closeTarget() throws IOException;

    public void write(char[] text, int offset, int length) throws IOException {
        if (isClosed) throw new IOException("Stream closed");
        if (offset < 0 || length < 0 || length > text.length - offset) throw new IndexOutOfBoundsException();
        while (length > 0) {
            if (count == buffer.length) release();
            int part = Vm.min(length, buffer.length - count);
            Vm.arrayCopy(text, offset, buffer, count, part);
            count += part;
            offset += part;
            length -= part;
        }
    }

    public void close() throws IOException {
        release();
        isClosed = true;
        closeTarget();
    }

    final void release() throws IOException {
        // The halves of a surrogate pair must reach the runtime together.
        int kept = count > 1 && Character.isHighSurrogate(buffer[count - 1]) ? 1 : 0;
        if (count > 0) pass(buffer, count - kept);
        if (kept == 1) buffer[0] = buffer[count - 1];
        count = kept;
    }
}
