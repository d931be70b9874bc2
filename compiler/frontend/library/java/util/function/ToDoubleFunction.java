package java.util.function;

/** A function from an object to a double. */
public interface ToDoubleFunction<T> {
    double applyAsDouble(T value);
}
