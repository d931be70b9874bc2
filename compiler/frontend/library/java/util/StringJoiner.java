package java.util;

/** Builds text from parts, with glue between them and something at each end. */
public final class StringJoiner {
    private final String glue;
    private final String prefix;
    private final String suffix;
    private String ifEmpty;

    /** Null until a part is added. */
    private StringBuilder parts;

    public StringJoiner(CharSequence glue) { this(glue, "", ""); }

    public StringJoiner(CharSequence glue, CharSequence prefix, CharSequence suffix) {
        this.glue = glue.toString();
        this.prefix = prefix.toString();
        this.suffix = suffix.toString();
        ifEmpty = this.prefix + this.suffix;
    }

    public StringJoiner setEmptyValue(CharSequence text) {
        ifEmpty = text.toString();
        return this;
    }

    public StringJoiner add(CharSequence part) {
        if (parts == null) parts = new StringBuilder();
        else parts.append(glue);
        parts.append(part);
        return this;
    }

    public StringJoiner merge(StringJoiner other) { return other.parts == null ? this : add(other.parts.toString()); }

    public int length() {
        return parts == null ? ifEmpty.length() : prefix.length() + parts.length() + suffix.length();
    }

    public String toString() { return parts == null ? ifEmpty : prefix + parts.toString() + suffix; }
}
