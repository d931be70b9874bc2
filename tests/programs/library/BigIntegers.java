// BigInteger's operations on random numbers whose limbs are often all ones or all zeros.
import java.math.BigInteger;
import java.util.*;

public class BigIntegers {
    static BigInteger draw(Random random) {
        int[] awkward = {0, -1, 1, Integer.MIN_VALUE, Integer.MAX_VALUE, random.nextInt(), random.nextInt()};
        StringBuilder digits = new StringBuilder(random.nextBoolean() ? "-0" : "0");
        for (int limbs = random.nextInt(5); limbs > 0; limbs--) digits.append(String.format("%08x", awkward[random.nextInt(7)]));
        return new BigInteger(digits.toString(), 16);
    }

    static Object apply(int operation, BigInteger a, BigInteger b, int count) {
        return switch (operation) {
            case 0 -> List.of(a.add(b), a.subtract(b), a.multiply(b), a.compareTo(b), a.hashCode(), a.gcd(b));
            case 1 -> b.signum() == 0 ? a : Arrays.toString(a.divideAndRemainder(b));
            case 2 -> List.of(a.and(b), a.or(b), a.xor(b), a.not(), a.shiftLeft(count - 40), a.flipBit(count), a.testBit(count));
            case 3 -> List.of(a.bitLength(), a.bitCount(), a.getLowestSetBit(), a.longValue(), Double.hashCode(a.doubleValue()));
            case 4 -> a.toString(count % 35 + 2) + new BigInteger(a.toString()).equals(a) + String.format("%,(30d %x", a, b);
            case 5 -> a.modPow(BigInteger.valueOf(count - 5), b);
            case 6 -> a.sqrt() + " " + b.pow(count % 5) + " " + a.longValueExact();
            default -> BigInteger.valueOf(a.intValue() >> count).isProbablePrime(50);
        };
    }

    public static void main(String[] args) {
        Random random = new Random(64);
        for (int operation = 0; operation < 8; operation++) {
            int digest = 0;
            for (int i = 0; i < 400; i++) {
                String seen;
                try {
                    seen = apply(operation, draw(random), draw(random), random.nextInt(100)).toString();
                } catch (ArithmeticException e) {
                    seen = e.getMessage();
                }
                digest = digest * 31 + seen.hashCode();
            }
            System.out.println(operation + " " + digest);
        }
        System.out.println(BigInteger.TEN.pow(20).nextProbablePrime() + " " + BigInteger.valueOf(Long.MIN_VALUE).negate());
    }
}
