package java.util.function;

/** A function from two objects to an int. */
public interface ToIntBiFunction<T, U> {
    int applyAsInt(T a, U b);
}
