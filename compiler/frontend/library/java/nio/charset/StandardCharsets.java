package java.nio.charset;

/** The one encoding that the library has. */
public final class StandardCharsets {
    public static final Charset UTF_8 = new Charset();

    private StandardCharsets() {}
}
