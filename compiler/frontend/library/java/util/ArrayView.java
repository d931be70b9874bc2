package java.util;

import uma.sort.MergeSort;

/** A list of fixed size that reads and writes a given array. */
final class ArrayView<E> extends AbstractList<E> implements RandomAccess {
    private final Object[] items;

    ArrayView(Object[] items) { this.items = Objects.requireNonNull(items); }

    public int size() { return items.length; }
    public E get(int index) { return (E) items[index]; }
    public Iterator<E> iterator() { return new ArrayIterator<E>(items); }
    public Object[] toArray() { return Arrays.asObjects(items, items.length); }
    public void sort(Comparator<? super E> order) { MergeSort.sort(items, 0, items.length, order); }

    public E set(int index, E element) {
        E old = (E) items[index];
        items[index] = element;
        return old;
    }
}
