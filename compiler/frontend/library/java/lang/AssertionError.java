package java.lang;

/** A claim that did not hold. */
public class AssertionError extends Error {
    public AssertionError() {}
    public AssertionError(String message, Throwable cause) { super(message, cause); }
    public AssertionError(boolean detail) { super(Strings.of(detail)); }
    public AssertionError(char detail) { super(Strings.of(detail)); }
    public AssertionError(long detail) { super(Strings.of(detail)); }
    public AssertionError(float detail) { super(Strings.of(detail)); }
    public AssertionError(double detail) { super(Strings.of(detail)); }

    public AssertionError(Object detail) {
        super(Strings.of(detail));
        if (detail instanceof Throwable) initCause((Throwable) detail);
    }
}
