package java.util;

/** What any list can do, given {@code get} and a size. */
public abstract class AbstractList<E> extends AbstractCollection<E> implements List<E> {
    /** Counts changes of structure, so that iterators can notice them. */
    protected int modCount;

    protected AbstractList() {}

    public abstract E get(int index);

    public E set(int index, E element) { throw Misuse.unsupported(); }
    public void add(int index, E element) { throw Misuse.unsupported(); }
    public E remove(int index) { throw Misuse.unsupported(); }
    public void clear() { removeRange(0, size()); }
    public Iterator<E> iterator() { return listIterator(); }
    public ListIterator<E> listIterator() { return listIterator(0); }

    public ListIterator<E> listIterator(int index) {
        checkPosition(index);
        return new IndexIterator<E>(this, index);
    }

    public boolean add(E element) {
        add(size(), element);
        return true;
    }

    public boolean addAll(Collection<? extends E> others) { return addAll(size(), others); }

    public boolean addAll(int index, Collection<? extends E> others) {
        ListIterator<E> it = listIterator(index);
        Object[] added = others.toArray();
        for (Object element : added) it.add((E) element);
        return added.length > 0;
    }

    protected void removeRange(int from, int to) {
        ListIterator<E> it = listIterator(from);
        for (int i = from; i < to; i++) {
            it.next();
            it.remove();
        }
    }

    public int indexOf(Object wanted) {
        int index = 0;
        for (E element : this) {
            if (Objects.equals(wanted, element)) return index;
            index++;
        }
        return -1;
    }

    public int lastIndexOf(Object wanted) {
        for (ListIterator<E> it = listIterator(size()); it.hasPrevious(); ) {
            if (Objects.equals(wanted, it.previous())) return it.nextIndex();
        }
        return -1;
    }

    public List<E> subList(int from, int to) {
        if (from < 0) throw new IndexOutOfBoundsException("fromIndex = " + from);
        if (to > size()) throw new IndexOutOfBoundsException("toIndex = " + to);
        if (from > to) throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
        return new SubList<E>(this, from, to - from);
    }

    public boolean equals(Object other) {
        if (other == this) return true;
        if (!(other instanceof List) || ((List<?>) other).size() != size()) return false;
        Iterator<?> theirs = ((List<?>) other).iterator();
        for (E element : this) {
            if (!Objects.equals(element, theirs.next())) return false;
        }
        return true;
    }

    public int hashCode() {
        int hash = 1;
        for (E element : this) hash = 31 * hash + Objects.hashCode(element);
        return hash;
    }

    /** The {@code modCount} of the list that really holds the elements. */
    int changes() { return modCount; }

    final void checkPosition(int index) {
        if (index < 0 || index > size()) throw Misuse.position(index, size());
    }

    /** Replaces each element of a list with the one at the same place in the array. */
    static <E> void overwrite(List<E> list, Object[] elements) {
        ListIterator<E> it = list.listIterator();
        for (Object element : elements) {
            it.next();
            it.set((E) element);
        }
    }
}
