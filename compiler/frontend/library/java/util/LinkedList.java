package java.util;

/** A doubly linked list, which ends in null both ways. */
public class LinkedList<E> extends AbstractList<E> implements Deque<E>, Cloneable, java.io.Serializable {
    static final class Link<E> {
        E element;
        Link<E> next;
        Link<E> previous;

        Link(E element) { this.element = element; }
    }

    Link<E> first;
    Link<E> last;
    int size;

    public LinkedList() {}

    public LinkedList(Collection<? extends E> elements) {
        for (E element : elements) append(element);
    }

    public int size() { return size; }
    public boolean isEmpty() { return size == 0; }
    public Iterator<E> iterator() { return new LinkedListIterator<E>(this, first, 0); }
    public ListIterator<E> listIterator(int index) { return new LinkedListIterator<E>(this, linkOrEnd(index), index); }
    public Iterator<E> descendingIterator() { return new BackwardIterator<E>(listIterator(size)); }
    public E get(int index) { return link(index).element; }
    public E remove(int index) { return unlink(link(index)); }
    public void add(int index, E element) { insertBefore(linkOrEnd(index), element); }
    public void addFirst(E element) { insertBefore(first, element); }
    public void addLast(E element) { append(element); }
    public E peekFirst() { return first == null ? null : first.element; }
    public E peekLast() { return last == null ? null : last.element; }
    public E pollFirst() { return first == null ? null : unlink(first); }
    public E pollLast() { return last == null ? null : unlink(last); }

    public boolean add(E element) {
        append(element);
        return true;
    }

    public E set(int index, E element) {
        Link<E> link = link(index);
        E old = link.element;
        link.element = element;
        return old;
    }

    public void clear() {
        first = null;
        last = null;
        size = 0;
        modCount++;
    }

    public Object clone() {
        LinkedList<E> copy = (LinkedList<E>) Vm.copyObject(this);
        copy.clear();
        for (E element : this) copy.append(element);
        return copy;
    }

    private Link<E> linkOrEnd(int index) { return index == size ? null : link(index); }

    private Link<E> link(int index) {
        if (index < 0 || index >= size) throw Misuse.position(index, size);
        Link<E> link;
        if (index < size / 2) {
            for (link = first; index > 0; index--) link = link.next;
        } else {
            for (link = last; index < size - 1; index++) link = link.previous;
        }
        return link;
    }

    private void append(E element) {
        Link<E> link = new Link<E>(element);
        Link<E> before = last;
        link.previous = before;
        if (before == null) first = link;
        else before.next = link;
        last = link;
        size++;
        modCount++;
    }

    /** Null stands for the end of the list. */
    final void insertBefore(Link<E> after, E element) {
        if (after == null) {
            append(element);
            return;
        }
        Link<E> link = new Link<E>(element);
        Link<E> before = after.previous;
        if (before == null) first = link;
        else before.next = link;
        link.next = after;
        after.previous = link;
        link.previous = before;
        size++;
        modCount++;
    }

    final E unlink(Link<E> link) {
        Link<E> before = link.previous;
        Link<E> after = link.next;
        link.next = null;
        link.previous = null;
        if (before == null) first = after;
        else before.next = after;
        if (after == null) last = before;
        else after.previous = before;
        size--;
        modCount++;
        return link.element;
    }
}
