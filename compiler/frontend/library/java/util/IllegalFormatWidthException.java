package java.util;

/** A width on a conversion that takes none. */
public class IllegalFormatWidthException extends IllegalFormatException {
    public IllegalFormatWidthException(int width) {
        super(Strings.of(width));
    }
}
