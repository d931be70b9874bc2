package java.util;

import java.util.function.Consumer;
import java.util.function.Predicate;
import uma.sort.MergeSort;

/** A list in an array of its own, which is replaced by a larger one when full. */
public class ArrayList<E> extends AbstractList<E> implements RandomAccess, Cloneable, java.io.Serializable {
    Object[] items;
    int size;

    public ArrayList() { items = new Object[4]; }

    public ArrayList(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException("Illegal Capacity: " + capacity);
        items = new Object[capacity];
    }

    public ArrayList(Collection<? extends E> elements) {
        Object[] given = elements.toArray();
        size = given.length;
        items = Arrays.asObjects(given, size);
    }

    public int size() { return size; }
    public boolean isEmpty() { return size == 0; }
    public Iterator<E> iterator() { return new ArrayListIterator<E>(this); }
    public Object[] toArray() { return Arrays.asObjects(items, size); }
    public boolean contains(Object wanted) { return indexOf(wanted) >= 0; }
    public void clear() { cut(0, size); }
    public void trimToSize() { moveTo(size); }

    public E get(int index) {
        if (index < 0 || index >= size) throw Misuse.index(index, size);
        return (E) items[index];
    }

    public E set(int index, E element) {
        if (index < 0 || index >= size) throw Misuse.index(index, size);
        E old = (E) items[index];
        items[index] = element;
        return old;
    }

    public boolean add(E element) {
        int end = size;
        if (end == items.length) moveTo(2 * end + 2);
        items[end] = element;
        size = end + 1;
        modCount++;
        return true;
    }

    public void add(int index, E element) {
        open(index, 1);
        items[index] = element;
    }

    public boolean addAll(int index, Collection<? extends E> others) {
        Object[] added = others.toArray();
        open(index, added.length);
        Vm.arrayCopy(added, 0, items, index, added.length);
        return added.length > 0;
    }

    public E remove(int index) {
        if (index < 0 || index >= size) throw Misuse.index(index, size);
        E old = (E) items[index];
        int last = size - 1;
        if (index < last) Vm.arrayCopy(items, index + 1, items, index, last - index);
        items[last] = null;
        size = last;
        modCount++;
        return old;
    }

    public boolean remove(Object element) {
        int index = indexOf(element);
        if (index >= 0) cut(index, index + 1);
        return index >= 0;
    }

    protected void removeRange(int from, int to) {
        if (from < 0 || from > to || to > size) {
            throw new IndexOutOfBoundsException("From Index: " + from + " > To Index: " + to);
        }
        cut(from, to);
    }

    public boolean removeIf(Predicate<? super E> test) {
        // The test may read this list, so nothing moves until every element has been judged.
        int expected = modCount;
        boolean[] goes = new boolean[size];
        for (int i = 0; i < goes.length && modCount == expected; i++) goes[i] = test.test((E) items[i]);
        if (modCount != expected) throw Misuse.changed();
        int kept = 0;
        for (int i = 0; i < goes.length; i++) {
            if (!goes[i]) items[kept++] = items[i];
        }
        if (kept < size) cut(kept, size);
        return kept < goes.length;
    }

    public int indexOf(Object wanted) {
        for (int i = 0; i < size; i++) {
            if (Objects.equals(wanted, items[i])) return i;
        }
        return -1;
    }

    public void forEach(Consumer<? super E> action) {
        int expected = modCount;
        for (int i = 0; i < size; i++) {
            action.accept((E) items[i]);
            if (modCount != expected) throw Misuse.changed();
        }
    }

    public void sort(Comparator<? super E> order) {
        MergeSort.sort(items, 0, size, order);
        modCount++;
    }

    public void ensureCapacity(int capacity) {
        if (capacity > items.length) moveTo(Vm.max(capacity, 2 * items.length));
    }

    public Object clone() {
        ArrayList<E> copy = (ArrayList<E>) Vm.copyObject(this);
        copy.moveTo(size);
        return copy;
    }

    private void moveTo(int capacity) {
        Object[] fresh = new Object[capacity];
        Vm.arrayCopy(items, 0, fresh, 0, size);
        items = fresh;
    }

    private void open(int index, int count) {
        if (index < 0 || index > size) throw Misuse.position(index, size);
        ensureCapacity(size + count);
        Vm.arrayCopy(items, index, items, index + count, size - index);
        size += count;
        modCount++;
    }

    private void cut(int from, int to) {
        Vm.arrayCopy(items, to, items, from, size - to);
        int remaining = size - (to - from);
        for (int i = remaining; i < size; i++) items[i] = null;
        size = remaining;
        modCount++;
    }
}
