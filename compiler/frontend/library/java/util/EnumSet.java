package java.util;

/** A set of the constants of one enum, in their order. Its iterator walks a copy, so the set may change meanwhile. */
public final class EnumSet<E extends Enum<E>> extends AbstractSet<E> implements Cloneable, java.io.Serializable {
    private final Object[] constants;
    private final boolean[] holds;
    private int size;

    private EnumSet(Object[] constants) {
        this.constants = constants;
        holds = new boolean[constants.length];
    }

    private static <E extends Enum<E>> EnumSet<E> emptyFor(Object classOrConstant) {
        return new EnumSet<E>(Vm.enumConstants(Objects.requireNonNull(classOrConstant)));
    }

    public static <E extends Enum<E>> EnumSet<E> noneOf(Class<E> type) { return EnumSet.<E>emptyFor(type); }
    public static <E extends Enum<E>> EnumSet<E> allOf(Class<E> type) { return complementOf(noneOf(type)); }

    public static <E extends Enum<E>> EnumSet<E> complementOf(EnumSet<E> other) {
        EnumSet<E> set = new EnumSet<E>(other.constants);
        for (int i = 0; i < set.holds.length; i++) set.mark(i, !other.holds[i]);
        return set;
    }

    public static <E extends Enum<E>> EnumSet<E> of(E first, E... rest) {
        EnumSet<E> set = range(first, first);
        for (E element : rest) set.add(element);
        return set;
    }

    public static <E extends Enum<E>> EnumSet<E> range(E from, E to) {
        if (from.ordinal() > to.ordinal()) throw new IllegalArgumentException(from + " > " + to);
        EnumSet<E> set = EnumSet.<E>emptyFor(from);
        for (int i = from.ordinal(); i <= to.ordinal(); i++) set.mark(i, true);
        return set;
    }

    public static <E extends Enum<E>> EnumSet<E> copyOf(Collection<E> elements) {
        if (elements instanceof EnumSet) return ((EnumSet<E>) elements).clone();
        if (elements.isEmpty()) throw new IllegalArgumentException("Collection is empty");
        EnumSet<E> set = EnumSet.<E>emptyFor(elements.iterator().next());
        set.addAll(elements);
        return set;
    }

    public int size() { return size; }
    public boolean add(E element) { return mark(element.ordinal(), true); }
    public boolean remove(Object element) { return contains(element) && mark(((Enum<?>) element).ordinal(), false); }
    public EnumSet<E> clone() { return complementOf(complementOf(this)); }

    public boolean contains(Object element) {
        if (!(element instanceof Enum)) return false;
        int ordinal = ((Enum<?>) element).ordinal();
        return ordinal < holds.length && holds[ordinal] && constants[ordinal] == element;
    }

    public Iterator<E> iterator() {
        Object[] members = new Object[size];
        for (int i = 0, count = 0; count < size; i++) {
            if (holds[i]) members[count++] = constants[i];
        }
        return new Iterator<E>() {
            private int cursor;
            private E current;

            public boolean hasNext() { return cursor < members.length; }

            public E next() {
                if (cursor == members.length) throw Misuse.exhausted();
                current = (E) members[cursor++];
                return current;
            }

            public void remove() {
                if (current == null) throw Misuse.noCurrent();
                mark(current.ordinal(), false);
                current = null;
            }
        };
    }

    /** Returns whether that was a change. */
    private boolean mark(int ordinal, boolean isMember) {
        if (holds[ordinal] == isMember) return false;
        holds[ordinal] = isMember;
        size += isMember ? 1 : -1;
        return true;
    }
}
