package java.util;

/** The exceptions of the collections, made out of line so that the methods that throw them stay small. */
final class Misuse {
    private Misuse() {}

    static RuntimeException changed() { return new ConcurrentModificationException(); }
    static RuntimeException exhausted() { return new NoSuchElementException(); }
    static RuntimeException noCurrent() { return new IllegalStateException(); }
    static RuntimeException unsupported() { return new UnsupportedOperationException(); }
    static RuntimeException nullElement() { return new NullPointerException(); }

    static RuntimeException index(int index, int size) {
        return new IndexOutOfBoundsException(Faults.outOfBounds(index, size));
    }

    static RuntimeException position(int index, int size) {
        return new IndexOutOfBoundsException("Index: " + index + ", Size: " + size);
    }

    static <E> E noElement() { throw exhausted(); }
}
