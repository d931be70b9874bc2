package java.util;

/** A look at the top of an empty stack. */
public class EmptyStackException extends RuntimeException {
    public EmptyStackException() {}
}
