package java.util;

import java.util.function.Predicate;
import uma.sort.Order;

/** A binary heap in an array. Its layout shows in iteration and in ties, and is the same as on the JVM. */
public class PriorityQueue<E> extends AbstractCollection<E> implements Queue<E>, java.io.Serializable {
    private final Comparator<? super E> order;
    private Object[] heap = new Object[8];
    private int size;
    private int modCount;

    public PriorityQueue() { order = null; }
    public PriorityQueue(int capacity) { this(capacity, null); }
    public PriorityQueue(Comparator<? super E> order) { this.order = order; }

    public PriorityQueue(int capacity, Comparator<? super E> order) {
        if (capacity < 1) throw new IllegalArgumentException();
        this.order = order;
    }

    public PriorityQueue(Collection<? extends E> elements) {
        if (elements instanceof SortedSet) order = ((SortedSet<E>) elements).comparator();
        else order = elements instanceof PriorityQueue ? ((PriorityQueue<E>) elements).order : null;
        heap = new Object[elements.size() + 1];
        for (E element : elements) heap[size++] = Objects.requireNonNull(element);
        restoreOrder();
    }

    public Comparator<? super E> comparator() { return order; }
    public int size() { return size; }
    public E peek() { return (E) heap[0]; }
    public E element() { return size == 0 ? Misuse.<E>noElement() : peek(); }
    public E remove() { return size == 0 ? Misuse.<E>noElement() : poll(); }
    public boolean add(E element) { return offer(element); }
    public Iterator<E> iterator() { return new Cursor(); }

    public boolean offer(E element) {
        if (element == null) throw Misuse.nullElement();
        if (size == 0 && order == null) Order.requireComparable(element);
        if (size == heap.length) heap = Arrays.copyOf(heap, 2 * size);
        modCount++;
        rise(size, element);
        size++;
        return true;
    }

    public E poll() {
        E least = (E) heap[0];
        if (least != null) removeAt(0);
        return least;
    }

    public boolean removeIf(Predicate<? super E> test) {
        Object[] kept = new Object[heap.length];
        int count = 0;
        for (E element : this) {
            if (!test.test(element)) kept[count++] = element;
        }
        if (count == size) return false;
        heap = kept;
        size = count;
        modCount++;
        restoreOrder();
        return true;
    }

    private void restoreOrder() {
        for (int i = size / 2 - 1; i >= 0; i--) sink(i, heap[i]);
    }

    /** Fills the hole with the last element, and returns that element if it came to rest before the hole. */
    private E removeAt(int hole) {
        modCount++;
        Object last = heap[--size];
        heap[size] = null;
        if (hole == size || sink(hole, last) != hole) return null;
        return rise(hole, last) != hole ? (E) last : null;
    }

    private int rise(int hole, Object element) {
        while (hole > 0) {
            int parent = hole - 1 >> 1;
            if (Order.compare(order, element, heap[parent]) >= 0) break;
            heap[hole] = heap[parent];
            hole = parent;
        }
        heap[hole] = element;
        return hole;
    }

    private int sink(int hole, Object element) {
        while (hole < size >> 1) {
            int child = 2 * hole + 1;
            if (child + 1 < size && Order.compare(order, heap[child], heap[child + 1]) > 0) child++;
            if (Order.compare(order, element, heap[child]) <= 0) break;
            heap[hole] = heap[child];
            hole = child;
        }
        heap[hole] = element;
        return hole;
    }

    private final class Cursor implements Iterator<E> {
        private int index;
        private int expected = modCount;
        private E current;
        private boolean isCatchingUp;

        /** Unseen elements that a removal has moved behind the cursor. They come last. */
        private LinkedList<E> overtaken;

        public boolean hasNext() { return index < size || overtaken != null && overtaken.size > 0; }

        public E next() {
            if (modCount != expected) throw Misuse.changed();
            if (!hasNext()) throw Misuse.exhausted();
            isCatchingUp = index >= size;
            current = isCatchingUp ? overtaken.pollFirst() : (E) heap[index++];
            return current;
        }

        public void remove() {
            if (modCount != expected) throw Misuse.changed();
            if (current == null) throw Misuse.noCurrent();
            if (isCatchingUp) {
                int place = 0;
                while (heap[place] != current) place++;
                removeAt(place);
            } else {
                E moved = removeAt(index - 1);
                if (moved != null && overtaken == null) overtaken = new LinkedList<E>();
                if (moved != null) overtaken.addLast(moved);
                else index--;
            }
            current = null;
            expected = modCount;
        }
    }
}
