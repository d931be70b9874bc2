package java.util;

/** A queue that is open at both ends. */
public interface Deque<E> extends Queue<E> {
    void addFirst(E element);
    void addLast(E element);
    E pollFirst();
    E pollLast();
    E peekFirst();
    E peekLast();
    Iterator<E> descendingIterator();

    default E peek() { return peekFirst(); }
    default E poll() { return pollFirst(); }
    default E element() { return getFirst(); }
    default E remove() { return removeFirst(); }
    default E pop() { return removeFirst(); }
    default void push(E element) { addFirst(element); }
    default boolean offer(E element) { return offerLast(element); }
    default E getFirst() { return isEmpty() ? Misuse.<E>noElement() : peekFirst(); }
    default E getLast() { return isEmpty() ? Misuse.<E>noElement() : peekLast(); }
    default E removeFirst() { return isEmpty() ? Misuse.<E>noElement() : pollFirst(); }
    default E removeLast() { return isEmpty() ? Misuse.<E>noElement() : pollLast(); }
    default boolean removeFirstOccurrence(Object element) { return remove(element); }

    default boolean removeLastOccurrence(Object element) {
        return AbstractCollection.removeNext(descendingIterator(), element);
    }

    default boolean offerFirst(E element) {
        addFirst(element);
        return true;
    }

    default boolean offerLast(E element) {
        addLast(element);
        return true;
    }
}
