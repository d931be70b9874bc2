package java.util;

/**
 * A deque in a circular array whose length is a power of two. Positions run freely through the ints and are masked
 * on use, so an element keeps its position when the array grows.
 */
public class ArrayDeque<E> extends AbstractCollection<E> implements Deque<E>, Cloneable, java.io.Serializable {
    private Object[] items = new Object[16];
    private int head;
    private int tail;

    public ArrayDeque() {}
    public ArrayDeque(int expectedSize) {}

    public ArrayDeque(Collection<? extends E> elements) {
        for (E element : elements) addLast(element);
    }

    public int size() { return tail - head; }
    public boolean isEmpty() { return head == tail; }
    public E peekFirst() { return at(head); }
    public E peekLast() { return at(tail - 1); }
    public E pollFirst() { return head == tail ? null : take(head++); }
    public E pollLast() { return head == tail ? null : take(--tail); }
    public Iterator<E> iterator() { return new Cursor(head, tail, 1); }
    public Iterator<E> descendingIterator() { return new Cursor(tail - 1, head - 1, -1); }

    public boolean add(E element) {
        addLast(element);
        return true;
    }

    public void addFirst(E element) {
        makeRoomFor(element);
        put(--head, element);
    }

    public void addLast(E element) {
        makeRoomFor(element);
        put(tail++, element);
    }

    public void clear() {
        while (head != tail) take(head++);
    }

    public ArrayDeque<E> clone() {
        ArrayDeque<E> copy = (ArrayDeque<E>) Vm.copyObject(this);
        copy.items = Arrays.asObjects(items, items.length);
        return copy;
    }

    private E at(int position) { return (E) items[position & items.length - 1]; }
    private void put(int position, Object element) { items[position & items.length - 1] = element; }

    private E take(int position) {
        E element = at(position);
        put(position, null);
        return element;
    }

    private void makeRoomFor(E element) {
        if (element == null) throw Misuse.nullElement();
        if (tail - head == items.length) grow();
    }

    private void grow() {
        Object[] larger = new Object[2 * items.length];
        for (int position = head; position != tail; position++) larger[position & larger.length - 1] = at(position);
        items = larger;
    }

    private final class Cursor implements Iterator<E> {
        private final int end;
        private final int step;
        private int position;
        private boolean hasCurrent;

        Cursor(int position, int end, int step) {
            this.position = position;
            this.end = end;
            this.step = step;
        }

        public boolean hasNext() { return position != end; }

        public E next() {
            if (position == end) throw Misuse.exhausted();
            E element = at(position);
            if (element == null) throw Misuse.changed();
            position += step;
            hasCurrent = true;
            return element;
        }

        /** Closes the gap with the elements already seen, so that the others stay where they are. */
        public void remove() {
            if (!hasCurrent) throw Misuse.noCurrent();
            hasCurrent = false;
            int start = step > 0 ? head++ : --tail;
            for (int gap = position - step; gap != start; gap -= step) put(gap, at(gap - step));
            put(start, null);
        }
    }
}
