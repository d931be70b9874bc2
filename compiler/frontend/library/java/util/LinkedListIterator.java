package java.util;

import java.util.LinkedList.Link;

/** A cursor on the links of a LinkedList, which ends on null. */
final class LinkedListIterator<E> implements ListIterator<E> {
    private final LinkedList<E> list;
    private Link<E> next;
    private Link<E> current;
    private int index;
    private int expected;
    private int expectedSize;

    LinkedListIterator(LinkedList<E> list, Link<E> next, int index) {
        this.list = list;
        this.next = next;
        this.index = index;
        acceptChanges();
    }

    public boolean hasNext() {
        // The JVM counts elements, so a removal can end the loop early and unnoticed.
        if (next != null) return list.size >= expectedSize || index < list.size;
        // An element added during the last step must not go unnoticed.
        if (list.size > expectedSize) throw Misuse.changed();
        return false;
    }

    public boolean hasPrevious() { return index > 0; }
    public int nextIndex() { return index; }
    public int previousIndex() { return index - 1; }

    public E next() {
        checkUnchanged();
        Link<E> link = next;
        if (link == null) throw Misuse.exhausted();
        current = link;
        next = link.next;
        index++;
        return link.element;
    }

    public E previous() {
        checkUnchanged();
        if (index == 0) throw Misuse.exhausted();
        next = next == null ? list.last : next.previous;
        current = next;
        index--;
        return current.element;
    }

    public void set(E element) {
        if (current == null) throw Misuse.noCurrent();
        checkUnchanged();
        current.element = element;
    }

    public void remove() {
        checkUnchanged();
        if (current == null) throw Misuse.noCurrent();
        if (next == current) next = current.next;
        else index--;
        list.unlink(current);
        acceptChanges();
    }

    public void add(E element) {
        checkUnchanged();
        list.insertBefore(next, element);
        index++;
        acceptChanges();
    }

    private void acceptChanges() {
        current = null;
        expected = list.modCount;
        expectedSize = list.size;
    }

    private void checkUnchanged() {
        if (list.modCount != expected) throw Misuse.changed();
    }
}
