package java.lang;

/** A resource that {@code try} closes. */
public interface AutoCloseable {
    void close() throws Exception;
}
