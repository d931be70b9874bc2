package java.util.function;

/** A function from a double to a long. */
public interface DoubleToLongFunction {
    long applyAsLong(double value);
}
