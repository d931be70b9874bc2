package java.util.function;

/** A function from a double to a double. */
public interface DoubleUnaryOperator {
    double applyAsDouble(double value);

    default DoubleUnaryOperator andThen(DoubleUnaryOperator after) {
        return value -> after.applyAsDouble(applyAsDouble(value));
    }

    default DoubleUnaryOperator compose(DoubleUnaryOperator before) {
        return value -> applyAsDouble(before.applyAsDouble(value));
    }

    static DoubleUnaryOperator identity() { return value -> value; }
}
