package java.util;

/** A window on a set through which it cannot be changed. */
class ReadOnlySet<E> extends ReadOnlyCollection<E> implements Set<E> {
    private final boolean rejectsNull;

    ReadOnlySet(Set<? extends E> inner, boolean rejectsNull) {
        super(inner);
        this.rejectsNull = rejectsNull;
    }

    public boolean equals(Object other) { return other == this || inner.equals(other); }
    public int hashCode() { return inner.hashCode(); }

    public boolean contains(Object wanted) {
        if (wanted == null && rejectsNull) throw Misuse.nullElement();
        return inner.contains(wanted);
    }
}
