package java.io;

/** Gathers characters before it passes them on. */
public class BufferedWriter extends HeldText {
    private final Writer out;

    public BufferedWriter(Writer out) { this(out, SIZE); }

    public BufferedWriter(Writer out, int size) {
        super(Vm.max(size, 1));
        if (size <= 0) throw new IllegalArgumentException("Buffer size <= 0");
        this.out = out;
    }

    void pass(char[] text, int count) throws IOException { out.write(text, 0, count); }
    void closeTarget() throws IOException { out.close(); }

    public void newLine() throws IOException { write('\n'); }

    public void flush() throws IOException {
        release();
        out.flush();
    }
}
