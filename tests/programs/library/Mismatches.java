// Where two arrays first differ, a bit set's bytes, and optional numbers.
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.OptionalInt;

public class Mismatches {
    public static void main(String[] args) {
        System.out.println(Arrays.mismatch(new int[] {1, 2}, new int[] {1, 2}) + " " + Arrays.mismatch(new int[] {1}, new int[] {1, 2}));
        System.out.println(Arrays.mismatch(new long[] {1, 5}, new long[] {1, 2}) + " " + Arrays.mismatch(new byte[0], new byte[1]));
        System.out.println(Arrays.mismatch(new double[] {Double.NaN, 0.0}, new double[] {Double.NaN, -0.0}));
        System.out.println(Arrays.mismatch("abc".toCharArray(), "abd".toCharArray()));
        System.out.println(Arrays.mismatch(new String[] {"a", null, "c"}, new String[] {"a", null, "d"}));
        BitSet bits = new BitSet();
        System.out.println(Arrays.toString(bits.toByteArray()));
        for (int bit : new int[] {0, 7, 9, 64, 79}) bits.set(bit);
        System.out.println(Arrays.toString(bits.toByteArray()));
        OptionalInt some = OptionalInt.of(4), none = OptionalInt.empty();
        System.out.println(some + " " + none + " " + none.orElse(2) + " " + some.equals(OptionalInt.of(4)) + " " + none.equals(OptionalInt.of(0)));
        OptionalDouble half = OptionalDouble.of(0.5);
        half.ifPresent(System.out::println);
        System.out.println(half + " " + half.hashCode() + " " + OptionalDouble.empty().orElseGet(() -> 3));
    }
}
