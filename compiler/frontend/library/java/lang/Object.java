package java.lang;

/** The root of every class. */
public class Object {
    public Object() {}

    public final Class<?> getClass() { return Vm.classOf(this); }
    public boolean equals(Object other) { return this == other; }
    public int hashCode() { return System.identityHashCode(this); }
    public String toString() { return getClass().getName() + "@" + Strings.unsigned(hashCode() & 0xffffffffL, 4); }

    protected Object clone() throws CloneNotSupportedException {
        if (!(this instanceof Cloneable)) throw new CloneNotSupportedException(getClass().getName());
        return Vm.copyObject(this);
    }
}
