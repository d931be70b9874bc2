// Math, the wrappers' functions and Random's bounded draws, at their edges.
import java.util.Arrays;
import java.util.Random;

public class Numbers {
    static void show(Object... values) { System.out.println(Arrays.toString(values)); }

    public static void main(String[] args) {
        double[] doubles = {0.0, -0.0, 0.49999999999999994, 0.5, -0.5, -2.5, 1, -1, 4503599627370497.0, 1e300, Double.MIN_VALUE,
            Double.MAX_VALUE, Double.NaN, Double.NEGATIVE_INFINITY};
        for (double d : doubles) {
            show(Math.round(d), Math.round((float) d), Math.signum(d), Math.copySign(2, d), Math.getExponent(d), Double.hashCode(d),
                    Double.doubleToLongBits(Math.nextUp(d)), Double.doubleToLongBits(Math.ulp(d)), Float.hashCode(Math.nextDown((float) d)),
                    Double.compare(d, 0), Math.pow(1, d), Math.pow(d, 0),
                    Double.hashCode(Math.scalb(d, -1070)), Double.hashCode(Math.scalb(d, 1500)), Double.hashCode(Math.toRadians(d)), Double.hashCode(Math.toDegrees(d)));
        }
        long[] longs = {0, 1, -1, 7, -10, 3037000500L, Integer.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE};
        for (long a : longs) {
            int n = (int) a;
            show(a, Long.toHexString(a), Integer.toOctalString(n), Long.toString(a, 36), Long.toUnsignedString(a), Long.reverse(a),
                    Integer.reverseBytes(n), Integer.highestOneBit(n), Long.highestOneBit(a), Integer.rotateLeft(n, 35), Long.hashCode(a));
            long digest = 0;
            for (long b : longs) {
                if (b != 0) digest = digest * 31 + Math.floorDiv(a, b) + 3 * Math.floorMod(a, b) + 5 * Long.divideUnsigned(a, b);
                digest = digest * 31 + Math.multiplyHigh(a, b);
                for (int operation = 0; operation < 3; operation++) {
                    try {
                        digest += operation == 0 ? Math.addExact(a, b) : operation == 1 ? Math.subtractExact(a, b) : Math.multiplyExact(a, b);
                    } catch (ArithmeticException e) {
                        digest = digest * 7 + operation;
                    }
                }
            }
            show(digest);
        }
        for (String text : new String[] {"+12", "-2147483648", "-9223372036854775809", "", "-", " 1", "1e3", ".5f", "5.", ".", "1.2.3", "-Infinity", "1e", "0x1F"}) {
            for (int kind = 0; kind < 4; kind++) {
                try {
                    System.out.print(kind == 0 ? "" + Integer.parseInt(text) : kind == 1 ? "" + Long.parseLong(text, 16)
                            : kind == 2 ? "" + Byte.parseByte(text) : "" + Double.parseDouble(text));
                } catch (NumberFormatException e) {
                    System.out.print(e.getMessage());
                }
                System.out.print(kind == 3 ? "\n" : " | ");
            }
        }
        Random random = new Random(17);
        for (int i = 0; i < 6; i++) {
            byte[] bytes = new byte[i];
            random.nextBytes(bytes);
            show(random.nextInt(-3, 13), random.nextInt(5, 1500000000), random.nextInt(-2000000000, 2000000000), random.nextLong(1000),
                    random.nextLong(-8, 8), random.nextLong(Long.MIN_VALUE, 5), random.nextDouble(3), random.nextDouble(-1, 1),
                    random.nextFloat(2f), random.nextFloat(1f, 4f), random.nextGaussian(), Arrays.toString(bytes));
        }
    }
}
