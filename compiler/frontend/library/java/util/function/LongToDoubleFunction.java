package java.util.function;

/** A function from a long to a double. */
public interface LongToDoubleFunction {
    double applyAsDouble(long value);
}
