package java.util;

/** A list that never changes, in an array of its own. */
class ImmutableList<E> extends ReadOnlyList<E> implements RandomAccess {
    private final Object[] items;
    private final boolean rejectsNull;

    ImmutableList(Object[] items, boolean rejectsNull) {
        this.items = items;
        this.rejectsNull = rejectsNull;
    }

    static <E> List<E> withoutNulls(Object[] items) {
        for (Object item : items) {
            if (item == null) throw Misuse.nullElement();
        }
        return new ImmutableList<E>(items, true);
    }

    public int size() { return items.length; }
    public Iterator<E> iterator() { return new ArrayIterator<E>(items); }
    public Object[] toArray() { return Arrays.asObjects(items, items.length); }
    public boolean contains(Object wanted) { return indexOf(wanted) >= 0; }

    public E get(int index) {
        if (index < 0 || index >= items.length) throw badIndex(index);
        return (E) items[index];
    }

    public int indexOf(Object wanted) {
        if (wanted == null && rejectsNull) throw Misuse.nullElement();
        return super.indexOf(wanted);
    }

    /** The JVM words this differently for lists of one or two. */
    private RuntimeException badIndex(int index) {
        int size = items.length;
        if (size == 1 || size == 2) return new IndexOutOfBoundsException("Index: " + index + " Size: " + size);
        return new ArrayIndexOutOfBoundsException(Faults.outOfBounds(index, size));
    }
}
