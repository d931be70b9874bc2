package java.lang;

/** A store into an array whose class does not admit the value. */
public class ArrayStoreException extends RuntimeException {
    public ArrayStoreException() {}
    public ArrayStoreException(String message) { super(message); }
}
