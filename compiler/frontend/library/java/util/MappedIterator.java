package java.util;

import java.util.function.Function;

/** Applies a function to what another iterator gives. */
final class MappedIterator<T, E> implements Iterator<E> {
    private final Iterator<T> inner;
    private final Function<T, E> change;

    MappedIterator(Iterator<T> inner, Function<T, E> change) {
        this.inner = inner;
        this.change = change;
    }

    public boolean hasNext() { return inner.hasNext(); }
    public E next() { return change.apply(inner.next()); }
    public void remove() { inner.remove(); }
}
