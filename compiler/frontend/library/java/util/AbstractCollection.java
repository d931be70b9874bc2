package java.util;

/** What any collection can do, given an iterator and a size. */
public abstract class AbstractCollection<E> implements Collection<E> {
    protected AbstractCollection() {}

    public abstract Iterator<E> iterator();
    public abstract int size();

    public boolean isEmpty() { return size() == 0; }
    public boolean add(E element) { throw Misuse.unsupported(); }
    public boolean remove(Object element) { return removeNext(iterator(), element); }
    public boolean removeAll(Collection<?> others) { return removeIf(element -> others.contains(element)); }
    public boolean retainAll(Collection<?> others) { return removeIf(element -> !others.contains(element)); }
    public void clear() { removeIf(element -> true); }

    static boolean removeNext(Iterator<?> it, Object element) {
        while (it.hasNext()) {
            if (Objects.equals(element, it.next())) {
                it.remove();
                return true;
            }
        }
        return false;
    }

    public boolean contains(Object wanted) {
        for (E element : this) {
            if (Objects.equals(wanted, element)) return true;
        }
        return false;
    }

    public boolean containsAll(Collection<?> others) {
        for (Object other : others) {
            if (!contains(other)) return false;
        }
        return true;
    }

    public boolean addAll(Collection<? extends E> others) {
        boolean grew = false;
        for (E other : others) grew |= add(other);
        return grew;
    }

    public Object[] toArray() {
        Object[] array = new Object[size()];
        Iterator<E> it = iterator();
        for (int i = 0; i < array.length; i++) array[i] = it.next();
        return array;
    }

    public <T> T[] toArray(T[] target) {
        Object[] elements = toArray();
        T[] array = target.length >= elements.length ? target : (T[]) Vm.newArrayLike(target, elements.length);
        for (int i = 0; i < elements.length; i++) array[i] = (T) elements[i];
        if (array.length > elements.length) array[elements.length] = null;
        return array;
    }

    public String toString() {
        StringBuilder text = new StringBuilder("[");
        String before = "";
        for (E element : this) {
            text.append(before).append(element == this ? "(this Collection)" : Strings.of(element));
            before = ", ";
        }
        return text.append(']').toString();
    }
}
