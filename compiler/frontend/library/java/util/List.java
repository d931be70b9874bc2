package java.util;

import java.util.function.UnaryOperator;
import uma.sort.MergeSort;

/** Elements at numbered positions. */
public interface List<E> extends Collection<E> {
    E get(int index);
    E set(int index, E element);
    void add(int index, E element);
    boolean addAll(int index, Collection<? extends E> others);
    E remove(int index);
    int indexOf(Object element);
    int lastIndexOf(Object element);
    ListIterator<E> listIterator();
    ListIterator<E> listIterator(int index);
    List<E> subList(int from, int to);

    default void replaceAll(UnaryOperator<E> change) {
        for (ListIterator<E> it = listIterator(); it.hasNext(); ) it.set(change.apply(it.next()));
    }

    default void sort(Comparator<? super E> order) {
        Object[] sorted = toArray();
        MergeSort.sort(sorted, 0, sorted.length, order);
        AbstractList.overwrite(this, sorted);
    }

    static <E> List<E> of(E... elements) {
        return ImmutableList.<E>withoutNulls(Arrays.asObjects(elements, elements.length));
    }

    static <E> List<E> copyOf(Collection<? extends E> elements) {
        return ImmutableList.<E>withoutNulls(elements.toArray());
    }
}
