package java.lang;

/** Growable text. Programs have no threads, so this needs no lock and is the same as StringBuilder. */
public final class StringBuffer extends AbstractStringBuilder<StringBuffer> {
    public StringBuffer() { super(16); }
    public StringBuffer(int capacity) { super(capacity); }
    public StringBuffer(String text) { super(text); }
    public StringBuffer(CharSequence text) { super(text.toString()); }
}
