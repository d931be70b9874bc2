package java.util.function;

/** A function from an int to a long. */
public interface IntToLongFunction {
    long applyAsLong(int value);
}
