package java.util;

/** The locales that format numbers and change case as the root locale does. */
public final class Locale {
    public static final Locale ROOT = new Locale("");
    public static final Locale ENGLISH = new Locale("en");
    public static final Locale US = new Locale("en_US");
    public static final Locale UK = new Locale("en_GB");

    private final String tag;

    private Locale(String tag) { this.tag = tag; }

    /** Changes nothing, as all of these locales behave alike. */
    public static void setDefault(Locale locale) {}

    public String toString() { return tag; }
}
