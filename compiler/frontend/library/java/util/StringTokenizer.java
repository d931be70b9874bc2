package java.util;

/** Cuts text at any of a set of characters. */
public class StringTokenizer implements Enumeration<Object> {
    private final String text;
    private final boolean givesDelimiters;
    private String delimiters;
    private int position;

    public StringTokenizer(String text) { this(text, " \t\n\r\f"); }
    public StringTokenizer(String text, String delimiters) { this(text, delimiters, false); }

    public StringTokenizer(String text, String delimiters, boolean givesDelimiters) {
        this.text = Objects.requireNonNull(text);
        this.delimiters = delimiters;
        this.givesDelimiters = givesDelimiters;
    }

    public boolean hasMoreTokens() { return tokenStart(position) < text.length(); }
    public boolean hasMoreElements() { return hasMoreTokens(); }
    public Object nextElement() { return nextToken(); }

    public String nextToken() {
        int start = tokenStart(position);
        if (start == text.length()) throw Misuse.exhausted();
        position = tokenEnd(start);
        return text.substring(start, position);
    }

    public String nextToken(String newDelimiters) {
        delimiters = newDelimiters;
        return nextToken();
    }

    public int countTokens() {
        int count = 0;
        for (int at = tokenStart(position); at < text.length(); at = tokenStart(tokenEnd(at))) count++;
        return count;
    }

    private int tokenStart(int at) {
        while (!givesDelimiters && at < text.length() && isDelimiter(at)) at++;
        return at;
    }

    private int tokenEnd(int at) {
        if (isDelimiter(at)) return at + 1;
        while (at < text.length() && !isDelimiter(at)) at++;
        return at;
    }

    private boolean isDelimiter(int at) { return delimiters.indexOf(text.charAt(at)) >= 0; }
}
