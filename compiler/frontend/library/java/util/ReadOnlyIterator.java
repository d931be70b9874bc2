package java.util;

/** An iterator without {@code remove}, and the same as an Enumeration. */
final class ReadOnlyIterator<E> implements Iterator<E>, Enumeration<E> {
    private final Iterator<? extends E> inner;

    ReadOnlyIterator(Iterator<? extends E> inner) { this.inner = inner; }

    public boolean hasNext() { return inner.hasNext(); }
    public E next() { return inner.next(); }
    public void remove() { throw Misuse.unsupported(); }
    public boolean hasMoreElements() { return inner.hasNext(); }
    public E nextElement() { return inner.next(); }
}
