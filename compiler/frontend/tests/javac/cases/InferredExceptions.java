// What a generic `throws` clause stands for.
import java.io.IOException;
import java.util.Optional;

class InferredExceptions {
    interface Risky<T, X extends Exception> { T get() throws X; }
    static <T, X extends Exception> T attempt(Risky<T, X> risky) throws X { return risky.get(); }
    static <X extends Throwable> void sneak(Throwable t) throws X {}
    static String read() throws IOException { return ""; }
    static String plain() { return ""; }
    interface Loud { void close() throws IOException; }
    interface Other { void close() throws InterruptedException; }
    interface Both extends Loud, Other {}

    void a() { attempt(() -> "s"); }
    void b() { attempt(() -> read()); } // error
    void c() throws IOException { attempt(() -> read()); }
    void d() throws IOException { attempt(InferredExceptions::read); }
    void e() { attempt(InferredExceptions::read); } // error
    void f() { attempt(InferredExceptions::plain); }
    void g() { attempt(() -> { try { return read(); } catch (IOException e) { return ""; } }); }
    void h() throws IOException { attempt(() -> { throw new IOException(); }); }
    void i() { sneak(new IOException()); }
    void j() { InferredExceptions.<IOException>sneak(null); } // error
    void k(Optional<String> s) { s.orElseThrow(() -> new IllegalStateException()); }
    void l(Optional<String> s) { s.orElseThrow(IOException::new); } // error
    void m(Optional<String> s) throws IOException { s.orElseThrow(() -> new IOException("s")); }
    void n(Both both) { both.close(); }
    void o(Risky<String, ?> risky) { risky.get(); } // error
    void p(Risky<String, ? extends RuntimeException> risky) { risky.get(); }
    void q() throws IOException { attempt(() -> attempt(() -> read())); }
    void r(int[] a) { a.clone(); }
}
