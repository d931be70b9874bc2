package java.io;

/** A marker that programs may name. Nothing is ever serialised. */
public interface Serializable {}
