package java.util;

/** The older form of a cursor over elements. */
public interface Enumeration<E> {
    boolean hasMoreElements();
    E nextElement();
}
