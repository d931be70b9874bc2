package java.util;

import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/** A value of type {@code double} that may be absent. */
public final class OptionalDouble {
    private static final OptionalDouble EMPTY = new OptionalDouble(false, 0);

    private final boolean isPresent;
    private final double value;

    private OptionalDouble(boolean isPresent, double value) {
        this.isPresent = isPresent;
        this.value = value;
    }

    public static OptionalDouble empty() { return EMPTY; }
    public static OptionalDouble of(double value) { return new OptionalDouble(true, value); }
    public boolean isPresent() { return isPresent; }
    public boolean isEmpty() { return !isPresent; }
    public double getAsDouble() { return orElseThrow(); }
    public double orElse(double other) { return isPresent ? value : other; }
    public double orElseGet(DoubleSupplier other) { return isPresent ? value : other.getAsDouble(); }
    public int hashCode() { return Double.hashCode(value); }
    public String toString() { return isPresent ? "OptionalDouble[" + value + "]" : "OptionalDouble.empty"; }

    public boolean equals(Object other) {
        return other instanceof OptionalDouble that && isPresent == that.isPresent && Double.compare(value, that.value) == 0;
    }

    public double orElseThrow() {
        if (!isPresent) throw new NoSuchElementException("No value present");
        return value;
    }

    public void ifPresent(DoubleConsumer action) {
        if (isPresent) action.accept(value);
    }

    public void ifPresentOrElse(DoubleConsumer action, Runnable otherwise) {
        if (isPresent) action.accept(value);
        else otherwise.run();
    }
}
