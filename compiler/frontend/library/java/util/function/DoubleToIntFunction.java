package java.util.function;

/** A function from a double to an int. */
public interface DoubleToIntFunction {
    int applyAsInt(double value);
}
