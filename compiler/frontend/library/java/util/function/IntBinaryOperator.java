package java.util.function;

/** A function that combines two ints. */
public interface IntBinaryOperator {
    int applyAsInt(int a, int b);
}
