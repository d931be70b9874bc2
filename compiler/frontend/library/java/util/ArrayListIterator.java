package java.util;

/** An index into an ArrayList. */
final class ArrayListIterator<E> implements Iterator<E> {
    private final ArrayList<E> list;
    private int cursor;
    private int expected;
    private boolean hasCurrent;

    ArrayListIterator(ArrayList<E> list) {
        this.list = list;
        expected = list.modCount;
    }

    // Not `<`: if the list has shrunk past the cursor, `next` must be called and say so.
    public boolean hasNext() { return cursor != list.size; }

    public E next() {
        if (list.modCount != expected) throw Misuse.changed();
        int index = cursor;
        if (index >= list.size) throw Misuse.exhausted();
        cursor = index + 1;
        hasCurrent = true;
        return (E) list.items[index];
    }

    public void remove() {
        if (!hasCurrent) throw Misuse.noCurrent();
        if (list.modCount != expected) throw Misuse.changed();
        list.remove(--cursor);
        hasCurrent = false;
        expected = list.modCount;
    }
}
