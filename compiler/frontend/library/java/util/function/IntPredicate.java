package java.util.function;

/** A test of an int. */
public interface IntPredicate {
    boolean test(int value);

    default IntPredicate negate() { return value -> !test(value); }
    default IntPredicate and(IntPredicate other) { return value -> test(value) && other.test(value); }
    default IntPredicate or(IntPredicate other) { return value -> test(value) || other.test(value); }
}
