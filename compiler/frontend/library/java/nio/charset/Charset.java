package java.nio.charset;

/** An encoding. UTF-8 is the only one. */
public final class Charset {
    Charset() {}

    public String name() { return "UTF-8"; }
    public String toString() { return name(); }
}
