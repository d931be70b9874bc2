package java.util;

/** Marks the lists whose {@code get} takes constant time. */
public interface RandomAccess {}
