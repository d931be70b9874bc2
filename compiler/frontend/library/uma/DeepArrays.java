package uma;

import java.util.Arrays;

/** Equality, hashing and text of values that may be arrays of any class, nested to any depth. */
public final class DeepArrays {
    private DeepArrays() {}

    public static boolean equal(Object a, Object b) {
        if (a == b) return true;
        if (a == null || b == null) return false;
        int length = Vm.arrayLength(a);
        if (length < 0) return a.equals(b);
        boolean areAlike = a instanceof Object[] ? b instanceof Object[] : a.getClass() == b.getClass();
        if (!areAlike || length != Vm.arrayLength(b)) return false;
        for (int i = 0; i < length; i++) {
            if (!equal(element(a, i), element(b, i))) return false;
        }
        return true;
    }

    public static int hash(Object value) {
        if (value == null) return 0;
        int length = Vm.arrayLength(value);
        if (length < 0) return value.hashCode();
        int hash = 1;
        for (int i = 0; i < length; i++) hash = 31 * hash + hash(element(value, i));
        return hash;
    }

    public static String text(Object value) { return append(new StringBuilder(), value, new Object[0]).toString(); }

    private static StringBuilder append(StringBuilder text, Object value, Object[] enclosing) {
        int length = value == null ? -1 : Vm.arrayLength(value);
        if (length < 0) return text.append(value);
        for (Object outer : enclosing) {
            if (outer == value) return text.append("[...]");
        }
        Object[] path = Arrays.copyOf(enclosing, enclosing.length + 1);
        path[enclosing.length] = value;
        text.append('[');
        for (int i = 0; i < length; i++) append(text.append(i == 0 ? "" : ", "), element(value, i), path);
        return text.append(']');
    }

    private static Object element(Object array, int index) {
        if (array instanceof Object[]) return ((Object[]) array)[index];
        if (array instanceof int[]) return ((int[]) array)[index];
        if (array instanceof long[]) return ((long[]) array)[index];
        if (array instanceof double[]) return ((double[]) array)[index];
        if (array instanceof float[]) return ((float[]) array)[index];
        if (array instanceof char[]) return ((char[]) array)[index];
        if (array instanceof short[]) return ((short[]) array)[index];
        if (array instanceof byte[]) return ((byte[]) array)[index];
        return ((boolean[]) array)[index];
    }
}
