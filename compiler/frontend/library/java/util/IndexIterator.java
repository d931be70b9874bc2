package java.util;

/** A list iterator that works through the list's indexed methods. */
final class IndexIterator<E> implements ListIterator<E> {
    private final AbstractList<E> list;
    private int cursor;
    private int current = -1;
    private int expected;

    IndexIterator(AbstractList<E> list, int cursor) {
        this.list = list;
        this.cursor = cursor;
        expected = list.changes();
    }

    public boolean hasNext() { return cursor != list.size(); }
    public boolean hasPrevious() { return cursor != 0; }
    public int nextIndex() { return cursor; }
    public int previousIndex() { return cursor - 1; }

    public E next() {
        checkUnchanged();
        if (cursor >= list.size()) throw Misuse.exhausted();
        current = cursor++;
        return list.get(current);
    }

    public E previous() {
        checkUnchanged();
        if (cursor == 0) throw Misuse.exhausted();
        current = --cursor;
        return list.get(current);
    }

    public void set(E element) {
        checkCurrent();
        list.set(current, element);
    }

    public void remove() {
        checkCurrent();
        list.remove(current);
        resumeAt(current);
    }

    public void add(E element) {
        checkUnchanged();
        list.add(cursor, element);
        resumeAt(cursor + 1);
    }

    private void resumeAt(int index) {
        cursor = index;
        current = -1;
        expected = list.changes();
    }

    private void checkCurrent() {
        if (current < 0) throw Misuse.noCurrent();
        checkUnchanged();
    }

    private void checkUnchanged() {
        if (list.changes() != expected) throw Misuse.changed();
    }
}
