package java.lang;

/** Programs may declare and catch this; the library never throws it. */
public class InterruptedException extends Exception {
    public InterruptedException() {}
    public InterruptedException(String message) { super(message); }
}
