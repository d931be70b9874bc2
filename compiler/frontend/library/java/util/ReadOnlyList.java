package java.util;

import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A list that refuses every change, even one that would change nothing. */
abstract class ReadOnlyList<E> extends AbstractList<E> {
    public boolean addAll(int index, Collection<? extends E> others) { throw Misuse.unsupported(); }
    public boolean remove(Object element) { throw Misuse.unsupported(); }
    public boolean removeIf(Predicate<? super E> test) { throw Misuse.unsupported(); }
    public void replaceAll(UnaryOperator<E> change) { throw Misuse.unsupported(); }
    public void sort(Comparator<? super E> order) { throw Misuse.unsupported(); }
    protected void removeRange(int from, int to) { throw Misuse.unsupported(); }
}
