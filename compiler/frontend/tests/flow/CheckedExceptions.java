// A checked exception is caught or declared, and a catch must be able to run.
import java.io.IOException;
import java.util.function.Supplier;

class CheckedExceptions {
    static class Special extends IOException {}
    interface Task<E extends Exception> { void run() throws E; }
    static int risky() throws IOException { return 0; }
    static <E extends Exception> void run(Task<E> task) throws E { task.run(); }

    static int shared = risky(); // expect: error

    static class Declares {
        int value = risky();
        Declares() throws Exception {}
    }

    static class Forgets {
        int value = risky(); // expect: error
    }

    static class Inherits extends Declares {} // expect: error

    void plain() {
        risky(); // expect: error
        run(() -> {});
        run(() -> risky()); // expect: error
        Supplier<Integer> lambda = () -> risky(); // expect: error
        try { risky(); } catch (Special e) {} // expect: error
        try { risky(); } catch (IOException e) { throw new Special(); } // expect: error
    }

    void anonymous() throws IOException {
        new Object() { int value = risky(); };
    }

    void anonymousUndeclared() {
        new Object() { int value = risky(); }; // expect: error
    }

    void swallowed() {
        try { risky(); } finally { return; }
    }

    void resources() {
        try (AutoCloseable any = null) {} // expect: error
    }

    void rethrows() throws IOException {
        try { risky(); } catch (Throwable e) { throw e; }
        try { risky(); } catch (Exception e) { e = null; throw e; } // expect: error
    }

    void rethrowsTheRest() {
        try { risky(); } catch (IOException e) {} catch (Exception e) { throw e; }
    }

    void uselessCatches() {
        try {} catch (Exception e) {} catch (Throwable e) {}
        try {} catch (IOException e) {} // expect: error
        try { risky(); } catch (Exception e) {} catch (IOException e) {} // expect: error
    }
}
