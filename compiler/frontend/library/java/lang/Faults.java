package java.lang;

import uma.Traces;

/** What compiled code and the runtime call when something goes wrong. Only library code can name this class. */
public final class Faults {
    private Faults() {}

    public static void nullPointer() { throw new NullPointerException(); }
    public static void divisionByZero() { throw new ArithmeticException("/ by zero"); }
    public static void negativeArraySize(int length) { throw new NegativeArraySizeException(Strings.of(length)); }
    public static void arrayStore(Object value) { throw new ArrayStoreException(value.getClass().getName()); }
    public static void stackOverflow() { throw new StackOverflowError(); }
    public static void outOfMemory() { throw new OutOfMemoryError("Java heap space"); }

    public static void indexOutOfBounds(int index, int length) {
        throw new ArrayIndexOutOfBoundsException(outOfBounds(index, length));
    }

    public static void classCast(Object value, Class<?> target) {
        String from = value.getClass().getName();
        throw new ClassCastException("class " + from + " cannot be cast to class " + target.getName());
    }

    public static void noClassDefinition(Class<?> broken) {
        throw new NoClassDefFoundError("Could not initialize class " + broken.getName());
    }

    /** What a class initialiser throws in place of an exception that escaped from it. */
    public static Throwable initialiserFailed(Throwable escaped) {
        return escaped instanceof Error ? escaped : new ExceptionInInitializerError(escaped);
    }

    public static void reportUncaught(Throwable thrown) {
        printError("Exception in thread \"main\" " + Traces.describe(thrown));
    }

    public static String outOfBounds(int index, int length) {
        return "Index " + index + " out of bounds for length " + length;
    }

    public static String frames(Throwable thrown) { return thrown.frames(); }

    static void printError(String text) { Vm.write(2, text.array(), 0, text.length()); }
}
