package java.lang;

/** The class of an object. Only the runtime makes instances, and it sets their fields. */
public final class Class<T> {
    private String name;
    private String simpleName;

    private Class() {}

    public String getName() { return name; }
    public String getSimpleName() { return simpleName; }
    public boolean isArray() { return name.charAt(0) == '['; }
    public boolean isInstance(Object object) { return object != null && Vm.isInstance(this, object); }
    public T[] getEnumConstants() { return (T[]) Vm.enumConstants(this); }
    public int hashCode() { return name.hashCode(); }
    public String toString() { return (Vm.isInterface(this) ? "interface " : "class ") + name; }

    public T cast(Object object) {
        if (object == null || Vm.isInstance(this, object)) return (T) object;
        throw new ClassCastException("Cannot cast " + object.getClass().name + " to " + name);
    }
}
