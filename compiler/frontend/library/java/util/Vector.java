package java.util;

import java.util.function.Consumer;
import java.util.function.Predicate;

/** The older growable list. Programs have no threads, so it is an ArrayList under other names. */
public class Vector<E> extends AbstractList<E> implements RandomAccess, Cloneable, java.io.Serializable {
    private ArrayList<E> list;

    public Vector() { list = new ArrayList<E>(); }
    public Vector(int capacity) { list = new ArrayList<E>(capacity); }
    public Vector(int capacity, int increment) { this(capacity); }
    public Vector(Collection<? extends E> elements) { list = new ArrayList<E>(elements); }

    int changes() { return list.modCount; }

    public int size() { return list.size; }
    public Iterator<E> iterator() { return list.iterator(); }
    public E get(int index) { return list.get(checked(index, list.size - 1)); }
    public E set(int index, E element) { return list.set(checked(index, list.size - 1), element); }
    public boolean add(E element) { return list.add(element); }
    public void add(int index, E element) { list.add(checked(index, list.size), element); }
    public E remove(int index) { return list.remove(checked(index, list.size - 1)); }
    public boolean removeIf(Predicate<? super E> test) { return list.removeIf(test); }
    public void forEach(Consumer<? super E> action) { list.forEach(action); }
    public void ensureCapacity(int capacity) { list.ensureCapacity(capacity); }
    public void trimToSize() { list.trimToSize(); }
    protected void removeRange(int from, int to) { list.removeRange(from, to); }

    public E elementAt(int index) { return get(index); }
    public E firstElement() { return list.size == 0 ? Misuse.<E>noElement() : list.get(0); }
    public E lastElement() { return list.size == 0 ? Misuse.<E>noElement() : list.get(list.size - 1); }
    public void setElementAt(E element, int index) { set(index, element); }
    public void addElement(E element) { list.add(element); }
    public void insertElementAt(E element, int index) { add(index, element); }
    public boolean removeElement(Object element) { return list.remove(element); }
    public void removeElementAt(int index) { remove(index); }
    public void removeAllElements() { list.clear(); }
    public void copyInto(Object[] target) { System.arraycopy(list.items, 0, target, 0, list.size); }

    public void setSize(int size) {
        while (list.size < size) list.add(null);
        list.removeRange(checked(size, size), list.size);
    }

    /** Unlike an iterator, this follows the vector through changes. */
    public Enumeration<E> elements() {
        ArrayList<E> elements = list;
        return new Enumeration<E>() {
            private int cursor;

            public boolean hasMoreElements() { return cursor < elements.size; }

            public E nextElement() {
                if (cursor >= elements.size) throw Misuse.exhausted();
                return (E) elements.items[cursor++];
            }
        };
    }

    public Object clone() {
        Vector<E> copy = (Vector<E>) Vm.copyObject(this);
        copy.list = new ArrayList<E>(list);
        return copy;
    }

    private static int checked(int index, int highest) {
        if (index < 0 || index > highest) throw badIndex(index);
        return index;
    }

    private static RuntimeException badIndex(int index) { return new ArrayIndexOutOfBoundsException(index); }
}
