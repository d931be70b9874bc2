// The members that Java writes for records and enums, and the names of classes.
public class ImpliedMembers {
    record Empty() {}
    record All(boolean z, byte b, char c, short s, int i, long l, float f, double d, String t) {}
    record Pair<A, B>(A first, B second) {
        Pair(A only) { this(only, null); }
    }
    record Range(int low, int high) {
        static int made;
        Range {
            if (low > high) { int swap = low; low = high; high = swap; }
            made++;
        }
        public int high() { return high + 1; }
    }
    record Never(int x) {
        Never { throw new UnsupportedOperationException("never " + x); }
    }

    enum Nothing {}
    enum Operation implements java.util.function.IntBinaryOperator {
        ADD("+", 1, 2) { public int applyAsInt(int a, int b) { return a + b + ordinal(); } },
        SUBTRACT { public int applyAsInt(int a, int b) { return a - b; } public String toString() { return "minus"; } };

        final String label;
        Operation(String symbol, int... weights) { label = symbol + weights.length + name(); }
        Operation() { this("-"); }
    }

    public static void main(String[] args) {
        All all = new All(true, (byte) -2, 'x', (short) 300, 4, 1L << 35, Float.NaN, -0.0, null);
        System.out.println(all + " " + all.hashCode());
        System.out.println(all.equals(new All(true, (byte) -2, 'x', (short) 300, 4, 1L << 35, Float.NaN, -0.0, null)));
        System.out.println(all.equals(new All(true, (byte) -2, 'x', (short) 300, 4, 1L << 35, Float.NaN, 0.0, null)));
        System.out.println(new Empty() + " " + new Empty().hashCode() + new Empty().equals(new Empty()) + all.equals(null));
        System.out.println(new Pair<>(new Pair<>("a"), 2) + " " + new Pair<>(1, "b").equals(new Pair<>(1, "b")));
        System.out.println(new Range(5, 2) + " " + new Range(1, 2).high() + " " + Range.made);
        try {
            new Never(1);
        } catch (UnsupportedOperationException e) {
            System.out.println(e.getMessage());
        }

        Operation.values()[0] = null;
        for (Operation operation : Operation.values()) {
            int code = switch (operation) { case SUBTRACT -> 1; case ADD -> 2; };
            System.out.println(operation + " " + operation.label + " " + operation.applyAsInt(7, code));
        }
        enum Local { ONE }
        System.out.println(Nothing.values().length + " " + Local.valueOf("ONE"));
        try {
            Operation.valueOf("minus");
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage());
        }
        Object[] samples = {Operation.ADD, Local.ONE, new Object() {}, new boolean[0][], new Empty[0], new char[0], all};
        for (Object sample : samples) {
            System.out.println(sample.getClass().getName() + " " + sample.getClass().getSimpleName());
        }
    }
}
