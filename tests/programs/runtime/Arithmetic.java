// The corners of Java's arithmetic, on operands that come from arrays so that no pass folds them.
public class Arithmetic {
    static int[] ints = {0, 1, -1, 7, -7, 33, 255, 40000, Integer.MIN_VALUE, Integer.MAX_VALUE};
    static long[] longs = {0, 1, -1, 65, -9, 1L << 40, Long.MIN_VALUE, Long.MAX_VALUE};
    static double[] doubles = {0.0, -0.0, 0.5, -2.5, 3.5, 1e10, -1e19, Double.NaN, Double.POSITIVE_INFINITY};
    static long digest;

    static void add(long value) { digest = digest * 1000003 + value; }
    static void add(double value) { add(Double.doubleToLongBits(value)); }
    static void add(boolean value) { add(value ? 1L : 0L); }

    static void report(String what) {
        System.out.println(what + " " + digest);
        digest = 0;
    }

    public static void main(String[] args) {
        for (int a : ints) {
            for (int b : ints) {
                add(a + b); add(a - b); add(a * b); add(a << b); add(a >> b); add(a >>> b);
                add(Math.min(a, b)); add(Math.max(a, b)); add(a < b); add(a >= b);
                if (b != 0) { add(a / b); add(a % b); }
            }
            add(a / -1); add(a % -1); add(a / 7); add(a % 7); add(a / -8); add(a % 8); add(a / Integer.MIN_VALUE);
            add((byte) a); add((short) a); add((char) a); add((float) a); add((double) a); add(Math.abs(a));
            add(Integer.bitCount(a)); add(Integer.numberOfLeadingZeros(a)); add(Integer.numberOfTrailingZeros(a));
        }
        report("int");
        for (long a : longs) {
            for (long b : longs) {
                add(a * b); add(a << b); add(a >> b); add(a >>> b); add(Math.min(a, b)); add(a <= b);
                if (b != 0) { add(a / b); add(a % b); }
            }
            add(a / -1); add(a / 1000000007); add(a % 1000000007); add((int) a); add((float) a); add((double) a);
            add(Long.bitCount(a)); add(Long.numberOfLeadingZeros(a)); add(Long.numberOfTrailingZeros(a));
        }
        report("long");
        for (double a : doubles) {
            for (double b : doubles) {
                add(a + b); add(a / b); add(a % b); add((float) a % (float) b); add(Math.min(a, b)); add(Math.max(a, b));
                add(a == b); add(a != b); add(a < b); add(!(a > b)); add(a >= b);
            }
            add((int) a); add((long) a); add((int) (float) a); add((long) (float) a); add((byte) a); add(-a);
            add(Math.floor(a)); add(Math.ceil(a)); add(Math.rint(a)); add(Math.sqrt(a)); add(Math.abs(a)); add(Math.pow(1, a));
        }
        report("double");
        for (int a : ints) {
            switch (a) {
                case Integer.MIN_VALUE: add(1); break;
                case -1: add(2); break;
                case 0: add(3); break;
                case 1: add(4);
                case 40000: add(5); break;
                default: add(6);
            }
        }
        report("switch");
    }
}
