package java.util.function;

/** A function that combines two doubles. */
public interface DoubleBinaryOperator {
    double applyAsDouble(double a, double b);
}
