package java.util;

import java.util.function.Predicate;

/** A window on a collection through which it cannot be changed. */
class ReadOnlyCollection<E> extends AbstractCollection<E> {
    final Collection<? extends E> inner;

    ReadOnlyCollection(Collection<? extends E> inner) { this.inner = Objects.requireNonNull(inner); }

    public int size() { return inner.size(); }
    public boolean contains(Object wanted) { return inner.contains(wanted); }
    public Iterator<E> iterator() { return new ReadOnlyIterator<E>(inner.iterator()); }
    public boolean addAll(Collection<? extends E> others) { throw Misuse.unsupported(); }
    public boolean remove(Object element) { throw Misuse.unsupported(); }
    public boolean removeIf(Predicate<? super E> test) { throw Misuse.unsupported(); }
}
