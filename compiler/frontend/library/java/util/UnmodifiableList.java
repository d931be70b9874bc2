package java.util;

/** A window on a list through which it cannot be changed. */
final class UnmodifiableList<E> extends ReadOnlyList<E> {
    private final List<? extends E> list;

    UnmodifiableList(List<? extends E> list) { this.list = Objects.requireNonNull(list); }

    public int size() { return list.size(); }
    public E get(int index) { return list.get(index); }
    public Iterator<E> iterator() { return new ReadOnlyIterator<E>(list.iterator()); }
}
