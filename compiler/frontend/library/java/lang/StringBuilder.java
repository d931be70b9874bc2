package java.lang;

/** Growable text. */
public final class StringBuilder extends AbstractStringBuilder<StringBuilder> {
    public StringBuilder() { super(16); }
    public StringBuilder(int capacity) { super(capacity); }
    public StringBuilder(String text) { super(text); }
    public StringBuilder(CharSequence text) { super(text.toString()); }
}
