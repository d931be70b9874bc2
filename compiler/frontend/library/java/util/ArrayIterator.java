package java.util;

/** An index into an array. */
final class ArrayIterator<E> implements Iterator<E> {
    private final Object[] items;
    private int cursor;

    ArrayIterator(Object[] items) { this.items = items; }

    public boolean hasNext() { return cursor < items.length; }

    public E next() {
        if (cursor >= items.length) throw Misuse.exhausted();
        return (E) items[cursor++];
    }
}
