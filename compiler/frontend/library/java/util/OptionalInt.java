package java.util;

import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/** A value of type {@code int} that may be absent. */
public final class OptionalInt {
    private static final OptionalInt EMPTY = new OptionalInt(false, 0);

    private final boolean isPresent;
    private final int value;

    private OptionalInt(boolean isPresent, int value) {
        this.isPresent = isPresent;
        this.value = value;
    }

    public static OptionalInt empty() { return EMPTY; }
    public static OptionalInt of(int value) { return new OptionalInt(true, value); }
    public boolean isPresent() { return isPresent; }
    public boolean isEmpty() { return !isPresent; }
    public int getAsInt() { return orElseThrow(); }
    public int orElse(int other) { return isPresent ? value : other; }
    public int orElseGet(IntSupplier other) { return isPresent ? value : other.getAsInt(); }
    public int hashCode() { return Integer.hashCode(value); }
    public String toString() { return isPresent ? "OptionalInt[" + value + "]" : "OptionalInt.empty"; }

    public boolean equals(Object other) {
        return other instanceof OptionalInt that && isPresent == that.isPresent && Integer.compare(value, that.value) == 0;
    }

    public int orElseThrow() {
        if (!isPresent) throw new NoSuchElementException("No value present");
        return value;
    }

    public void ifPresent(IntConsumer action) {
        if (isPresent) action.accept(value);
    }

    public void ifPresentOrElse(IntConsumer action, Runnable otherwise) {
        if (isPresent) action.accept(value);
        else otherwise.run();
    }
}
