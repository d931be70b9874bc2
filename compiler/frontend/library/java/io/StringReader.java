package java.io;

/** The characters of a string. */
public class StringReader extends Reader {
    private final String text;
    private int position;

    public StringReader(String text) { this.text = text; }

    public int read() throws IOException { return position < text.length() ? text.charAt(position++) : -1; }
    public void close() {}

    public int read(char[] target, int offset, int wanted) throws IOException {
        int taken = Vm.min(wanted, text.length() - position);
        if (taken == 0 && wanted > 0) return -1;
        text.getChars(position, position + taken, target, offset);
        position += taken;
        return taken;
    }
}
