package java.util.function;

/** A function from two objects to a long. */
public interface ToLongBiFunction<T, U> {
    long applyAsLong(T a, U b);
}
