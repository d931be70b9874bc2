package java.util;

/** A window on part of another list. */
final class SubList<E> extends AbstractList<E> {
    private final AbstractList<E> whole;
    private final int offset;
    private int size;

    SubList(AbstractList<E> whole, int offset, int size) {
        this.whole = whole;
        this.offset = offset;
        this.size = size;
        modCount = whole.changes();
    }

    int changes() { return whole.changes(); }

    public int size() {
        if (whole.changes() != modCount) throw Misuse.changed();
        return size;
    }

    public E get(int index) { return whole.get(offset + Objects.checkIndex(index, size())); }
    public E set(int index, E element) { return whole.set(offset + Objects.checkIndex(index, size()), element); }

    public void add(int index, E element) {
        checkPosition(index);
        whole.add(offset + index, element);
        grewBy(1);
    }

    public E remove(int index) {
        E removed = whole.remove(offset + Objects.checkIndex(index, size()));
        grewBy(-1);
        return removed;
    }

    protected void removeRange(int from, int to) {
        whole.removeRange(offset + from, offset + to);
        grewBy(from - to);
    }

    private void grewBy(int count) {
        size += count;
        modCount = whole.changes();
    }
}
