// Primes, exact fractions, modular powers and numbers too large for a long.
import java.math.BigInteger;
import java.util.*;

public class NumberTheory {
    record Fraction(long top, long bottom) implements Comparable<Fraction> {
        static final Fraction ZERO = new Fraction(0);

        Fraction {
            if (bottom == 0) throw new ArithmeticException("zero denominator");
            long divisor = gcd(Math.abs(top), Math.abs(bottom)) * Long.signum(bottom);
            top /= divisor;
            bottom /= divisor;
        }

        Fraction(long whole) { this(whole, 1); }

        Fraction plus(Fraction o) { return new Fraction(top * o.bottom + o.top * bottom, bottom * o.bottom); }

        @Override public int compareTo(Fraction o) { return Long.compare(top * o.bottom, o.top * bottom); }

        @Override public String toString() { return bottom == 1 ? Long.toString(top) : top + "/" + bottom; }
    }

    static long gcd(long a, long b) { return b == 0 ? a : gcd(b, a % b); }

    static List<Integer> sieve(int limit) {
        boolean[] composite = new boolean[limit + 1];
        List<Integer> primes = new ArrayList<>();
        for (int n = 2; n <= limit; n++) {
            if (composite[n]) continue;
            primes.add(n);
            for (long multiple = (long) n * n; multiple <= limit; multiple += n) composite[(int) multiple] = true;
        }
        return primes;
    }

    static SortedMap<Long, Integer> factorise(long n) {
        SortedMap<Long, Integer> factors = new TreeMap<>();
        for (long p = 2; p * p <= n; p++) {
            for (; n % p == 0; n /= p) factors.merge(p, 1, Integer::sum);
        }
        if (n > 1) factors.put(n, 1);
        return factors;
    }

    private static final Map<Long, Integer> collatzMemo = new HashMap<>();

    static int collatz(long n) {
        if (n == 1) return 0;
        Integer known = collatzMemo.get(n);
        if (known != null) return known;
        int steps = 1 + collatz((n & 1) == 0 ? n >> 1 : 3 * n + 1);
        collatzMemo.put(n, steps);
        return steps;
    }

    static BigInteger factorial(int n) {
        BigInteger result = BigInteger.ONE;
        for (int i = 2; i <= n; i++) result = result.multiply(BigInteger.valueOf(i));
        return result;
    }

    static String roman(int n) {
        int[] values = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};
        String[] symbols = "M CM D CD C XC L XL X IX V IV I".split(" ");
        StringBuilder sb = new StringBuilder();
        for (int i = 0; n > 0; n %= values[i++]) sb.append(symbols[i].repeat(n / values[i]));
        return sb.toString();
    }

    public static void main(String[] args) {
        List<Integer> primes = sieve(50_000);
        int twins = 0, palindromes = 0;
        for (int i = 1; i < primes.size(); i++) {
            if (primes.get(i) - primes.get(i - 1) == 2) twins++;
            String digits = primes.get(i).toString();
            if (new StringBuilder(digits).reverse().toString().equals(digits)) palindromes++;
        }
        System.out.printf("%,d primes, %d twins, %d palindromes, 7919 is number %d%n", primes.size(), twins, palindromes,
                Collections.binarySearch(primes, 7919) + 1);
        System.out.println(factorise(600_851_475_143L) + " " + factorise(1L << 20) + " " + roman(1994));

        int longest = 1;
        for (int n = 1; n < 5000; n++) if (collatz(n) > collatz(longest)) longest = n;
        System.out.println("collatz " + longest + " takes " + collatz(longest));

        Fraction harmonic = Fraction.ZERO;
        Set<Fraction> farey = new TreeSet<>();
        for (int d = 1; d <= 15; d++) {
            harmonic = harmonic.plus(new Fraction(1, d));
            for (int n = 0; n <= d && d <= 5; n++) farey.add(new Fraction(-n, -d));
        }
        System.out.println(harmonic + " " + farey);

        System.out.println("40! = " + factorial(40) + ", C(100, 50) = " + factorial(100).divide(factorial(50).pow(2)));
        BigInteger p = BigInteger.TWO.pow(89).subtract(BigInteger.ONE), q = new BigInteger("1000000000000000003");
        BigInteger modulus = p.multiply(q), exponent = BigInteger.valueOf(65537);
        BigInteger secret = exponent.modInverse(p.subtract(BigInteger.ONE).multiply(q.subtract(BigInteger.ONE)));
        BigInteger cipher = new BigInteger("attackatdawn", 36).modPow(exponent, modulus);
        System.out.printf("%s %d bits %s -> %s%n", p.isProbablePrime(20), modulus.bitLength(), cipher, cipher.modPow(secret, modulus).toString(36));
    }
}
