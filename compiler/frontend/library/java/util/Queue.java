package java.util;

/** Elements that wait to be taken from the head. */
public interface Queue<E> extends Collection<E> {
    boolean offer(E element);
    E poll();
    E peek();
    E remove();
    E element();
}
