package java.lang;

/** The superclass of every enum. */
public abstract class Enum<E extends Enum<E>> implements Comparable<E>, java.io.Serializable {
    private final String name;
    private final int ordinal;

    protected Enum(String name, int ordinal) {
        this.name = name;
        this.ordinal = ordinal;
    }

    public final String name() { return name; }
    public final int ordinal() { return ordinal; }
    public final Class<E> getDeclaringClass() { return (Class<E>) Vm.enumClass(this); }
    public String toString() { return name; }
    public final boolean equals(Object other) { return this == other; }
    public final int hashCode() { return ordinal; }
    public final int compareTo(E other) { return ordinal - other.ordinal(); }

    public static <E extends Enum<E>> E valueOf(Class<E> type, String name) {
        return find(type.getEnumConstants(), name, type.getName().replace('$', '.'));
    }

    /** The body of each enum's {@code valueOf}. */
    static <E extends Enum<E>> E find(E[] values, String name, String className) {
        if (name == null) throw new NullPointerException("Name is null");
        for (E value : values) {
            if (value.name().equals(name)) return value;
        }
        throw new IllegalArgumentException("No enum constant " + className + "." + name);
    }
}
