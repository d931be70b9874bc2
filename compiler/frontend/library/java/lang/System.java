package java.lang;

import java.io.InputStream;
import java.io.PrintStream;
import uma.ArrayCopies;

/** The standard streams, the clocks, and copying between arrays. */
public final class System {
    public static final PrintStream out = new PrintStream((Vm) null, 1);
    public static final PrintStream err = new PrintStream((Vm) null, 2);
    public static final InputStream in = new InputStream((Vm) null);

    private System() {}

    public static void exit(int status) { Vm.exit(status); }
    public static long nanoTime() { return Vm.nanoTime(); }
    public static long currentTimeMillis() { return Vm.currentTimeMillis(); }
    public static String lineSeparator() { return "\n"; }

    /** Only a hint in Java, and ignored here. */
    public static void gc() {}

    public static int identityHashCode(Object object) {
        if (object == null) return 0;
        int mixed = (Vm.identity(object) + 1) * 0x9e3779b9;
        mixed = (mixed ^ mixed >>> 15) * 0x85ebca6b;
        return (mixed ^ mixed >>> 13) >>> 1;
    }

    public static void arraycopy(Object source, int from, Object target, int to, int count) {
        ArrayCopies.ofAnyClass(source, from, target, to, count);
    }

    // These overloads mean the same as the general method, and spare the common calls its tests of classes.
    public static void arraycopy(int[] source, int from, int[] target, int to, int count) {
        ArrayCopies.ofOneClass(source, source.length, from, target, target.length, to, count);
    }

    public static void arraycopy(long[] source, int from, long[] target, int to, int count) {
        ArrayCopies.ofOneClass(source, source.length, from, target, target.length, to, count);
    }

    public static void arraycopy(double[] source, int from, double[] target, int to, int count) {
        ArrayCopies.ofOneClass(source, source.length, from, target, target.length, to, count);
    }

    public static void arraycopy(char[] source, int from, char[] target, int to, int count) {
        ArrayCopies.ofOneClass(source, source.length, from, target, target.length, to, count);
    }
}
