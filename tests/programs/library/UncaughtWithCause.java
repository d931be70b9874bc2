// An uncaught exception shows its own frames, what it suppressed and its cause.
// exit: 1
// stderr: Exception in thread "main" UncaughtWithCause$Failure: outer
// stderr: at UncaughtWithCause.load(UncaughtWithCause.java:16)
// stderr: Suppressed: java.lang.IllegalStateException: closing
// stderr: Caused by: java.lang.NumberFormatException: For input string: "x"
public class UncaughtWithCause {
    static class Failure extends Exception {
        Failure(String message, Throwable cause) { super(message, cause); }
    }

    static int load(String text) throws Failure {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw new Failure("outer", e);
        }
    }

    public static void main(String[] args) throws Exception {
        try (AutoCloseable resource = () -> { throw new IllegalStateException("closing"); }) {
            System.out.println(load("1"));
            System.out.println(load("x"));
        }
    }
}
