package java.lang;

/** The same functions as {@link Math}. */
public final class StrictMath extends Math {
    private StrictMath() {}
}
