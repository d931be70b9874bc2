package uma.sort;

import java.util.Comparator;

/** Comparison by a comparator, where null stands for the natural order. */
public final class Order {
    private Order() {}

    public static int compare(Comparator<?> order, Object a, Object b) {
        return order == null ? ((Comparable<Object>) a).compareTo(b) : ((Comparator<Object>) order).compare(a, b);
    }

    public static Comparable<?> requireComparable(Object element) {
        if (element == null) throw new NullPointerException();
        return (Comparable<?>) element;
    }
}
