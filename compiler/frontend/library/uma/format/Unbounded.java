package uma.format;

/** An integer of any size. Formatting knows BigInteger by this alone, and so need not load it. */
public interface Unbounded {
    String toString(int radix);
}
