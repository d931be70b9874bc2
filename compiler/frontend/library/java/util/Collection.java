package java.util;

import java.util.function.IntFunction;
import java.util.function.Predicate;

/** A group of elements. */
public interface Collection<E> extends Iterable<E> {
    int size();
    boolean isEmpty();
    boolean contains(Object element);
    boolean containsAll(Collection<?> others);
    Object[] toArray();
    <T> T[] toArray(T[] target);
    boolean add(E element);
    boolean addAll(Collection<? extends E> others);
    boolean remove(Object element);
    boolean removeAll(Collection<?> others);
    boolean retainAll(Collection<?> others);
    void clear();

    default <T> T[] toArray(IntFunction<T[]> allocate) { return toArray(allocate.apply(0)); }

    default boolean removeIf(Predicate<? super E> test) {
        int before = size();
        for (Iterator<E> it = iterator(); it.hasNext(); ) {
            if (test.test(it.next())) it.remove();
        }
        return size() != before;
    }
}
