// An existing variable is a resource only if it cannot change.
import java.util.Scanner;

class Resources implements AutoCloseable {
    final Scanner fixed = null;
    Scanner changing;
    static final Scanner SHARED = null;
    public void close() {}
    void a() { try (fixed; this.fixed; SHARED; Resources.SHARED; this) {} }
    void b() { try (changing) {} } // error
    void c(Scanner in) { try (in) {} }
    void d(Scanner in) { in = null; try (in) {} } // error
    void e(AutoCloseable any) { try (any) {} } // error
    <T extends Resources> void f(T bounded) { try (bounded) {} }
}
