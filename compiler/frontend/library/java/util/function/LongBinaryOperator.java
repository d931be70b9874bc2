package java.util.function;

/** A function that combines two longs. */
public interface LongBinaryOperator {
    long applyAsLong(long a, long b);
}
