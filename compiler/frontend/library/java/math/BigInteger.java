package java.math;

import java.util.function.IntBinaryOperator;
import uma.format.Unbounded;

/** An immutable integer of any size, as a sign and a magnitude. */
public final class BigInteger extends Number implements Comparable<BigInteger>, Unbounded {
    public static final BigInteger ZERO = valueOf(0);
    public static final BigInteger ONE = valueOf(1);
    public static final BigInteger TWO = valueOf(2);
    public static final BigInteger TEN = valueOf(10);

    private final int sign;
    private final int[] size;

    private BigInteger(int sign, int[] size) {
        this.sign = size.length == 0 ? 0 : sign;
        this.size = size;
    }

    public BigInteger(String text) { this(text, 10); }
    public BigInteger(String text, int radix) { this(text.startsWith("-") ? -1 : 1, parse(text, radix)); }

    public static BigInteger valueOf(long value) {
        return new BigInteger(value < 0 ? -1 : 1, Magnitudes.ofUnsigned(Vm.abs(value)));
    }

    public int signum() { return sign; }
    public BigInteger negate() { return new BigInteger(-sign, size); }
    public BigInteger abs() { return new BigInteger(1, size); }
    public BigInteger subtract(BigInteger other) { return add(other.negate()); }

    public BigInteger multiply(BigInteger other) {
        return new BigInteger(sign * other.sign, Magnitudes.multiply(size, other.size));
    }

    public BigInteger divide(BigInteger other) { return divideAndRemainder(other)[0]; }
    public BigInteger remainder(BigInteger other) { return divideAndRemainder(other)[1]; }
    public BigInteger min(BigInteger other) { return compareTo(other) < 0 ? this : other; }
    public BigInteger max(BigInteger other) { return compareTo(other) > 0 ? this : other; }
    public boolean equals(Object other) { return other instanceof BigInteger && compareTo((BigInteger) other) == 0; }

    public int compareTo(BigInteger other) {
        return sign != other.sign ? Integer.compare(sign, other.sign) : sign * Magnitudes.compare(size, other.size);
    }

    public BigInteger add(BigInteger other) {
        if (sign != other.sign && Magnitudes.compare(size, other.size) < 0) return other.add(this);
        return new BigInteger(sign, Magnitudes.add(size, sign * other.sign, other.size));
    }

    public BigInteger[] divideAndRemainder(BigInteger other) {
        if (other.sign == 0) throw new ArithmeticException("BigInteger divide by zero");
        int[][] parts = Magnitudes.divide(size, other.size);
        return new BigInteger[] {new BigInteger(sign * other.sign, parts[0]), new BigInteger(sign, parts[1])};
    }

    public BigInteger mod(BigInteger modulus) {
        if (modulus.sign <= 0) throw new ArithmeticException("BigInteger: modulus not positive");
        BigInteger rest = remainder(modulus);
        return rest.sign < 0 ? rest.add(modulus) : rest;
    }

    public BigInteger pow(int exponent) {
        if (exponent < 0) throw new ArithmeticException("Negative exponent");
        BigInteger power = valueOf(1);
        for (int bit = Integer.highestOneBit(exponent); bit != 0; bit >>= 1) {
            power = power.multiply(power);
            if ((exponent & bit) != 0) power = power.multiply(this);
        }
        return power;
    }

    public BigInteger modPow(BigInteger exponent, BigInteger modulus) {
        if (exponent.sign < 0) return modInverse(modulus).modPow(exponent.negate(), modulus);
        BigInteger power = valueOf(1).mod(modulus);
        for (int bit = exponent.bitLength() - 1; bit >= 0; bit--) {
            power = power.multiply(power).mod(modulus);
            if (exponent.testBit(bit)) power = power.multiply(this).mod(modulus);
        }
        return power;
    }

    public BigInteger modInverse(BigInteger modulus) {
        // Euclid's algorithm, keeping `a = x * this` and `b = y * this` modulo the modulus.
        BigInteger a = modulus;
        BigInteger b = mod(modulus);
        BigInteger x = valueOf(0);
        BigInteger y = valueOf(1);
        while (b.sign != 0) {
            BigInteger[] step = a.divideAndRemainder(b);
            BigInteger z = x.subtract(step[0].multiply(y));
            a = b;
            b = step[1];
            x = y;
            y = z;
        }
        if (a.bitLength() != 1) throw new ArithmeticException("BigInteger not invertible.");
        return x.mod(modulus);
    }

    public BigInteger gcd(BigInteger other) {
        BigInteger a = this;
        while (other.sign != 0) {
            BigInteger rest = a.remainder(other);
            a = other;
            other = rest;
        }
        return a.abs();
    }

    public BigInteger sqrt() {
        if (sign < 0) throw new ArithmeticException("Negative BigInteger");
        if (sign == 0) return this;
        BigInteger root = valueOf(1).shiftLeft((bitLength() + 1) / 2);
        while (true) {
            BigInteger better = root.add(divide(root)).shiftRight(1);
            if (better.compareTo(root) >= 0) return root;
            root = better;
        }
    }

    /** Miller and Rabin's test, with the bases from 2 to 41, which settle every number of up to 81 bits. */
    public boolean isProbablePrime(int certainty) {
        if (certainty <= 0) return true;
        BigInteger n = abs();
        if (n.bitLength() < 2) return false;
        BigInteger last = n.subtract(valueOf(1));
        int twos = last.getLowestSetBit();
        for (int base = 2; base <= 41 && valueOf(base).compareTo(n) < 0; base++) {
            BigInteger x = valueOf(base).modPow(last.shiftRight(twos), n);
            if (x.bitLength() == 1) continue;
            for (int i = 1; i < twos && !x.equals(last); i++) x = x.multiply(x).mod(n);
            if (!x.equals(last)) return false;
        }
        return true;
    }

    public BigInteger nextProbablePrime() {
        if (sign < 0) throw new ArithmeticException("start < 0: " + this);
        BigInteger candidate = add(valueOf(1));
        while (!candidate.isProbablePrime(100)) candidate = candidate.add(valueOf(1));
        return candidate;
    }

    // Bits are those of the two's complement, where a negative number is the complement of a non-negative one.
    public BigInteger not() { return valueOf(-1).subtract(this); }
    public BigInteger and(BigInteger other) { return bitwise(other, (a, b) -> a & b); }
    public BigInteger or(BigInteger other) { return bitwise(other, (a, b) -> a | b); }
    public BigInteger xor(BigInteger other) { return bitwise(other, (a, b) -> a ^ b); }
    public BigInteger andNot(BigInteger other) { return and(other.not()); }
    public BigInteger setBit(int bit) { return testBit(bit) ? this : flipBit(bit); }
    public BigInteger clearBit(int bit) { return testBit(bit) ? flipBit(bit) : this; }
    public BigInteger flipBit(int bit) { return add(valueOf(testBit(bit) ? -1 : 1).shiftLeft(bit)); }
    public BigInteger shiftRight(int count) { return shiftLeft(-count); }
    public int bitLength() { return Magnitudes.bitLength(bitsUnlikeSign()); }

    public BigInteger shiftLeft(int count) {
        if (sign < 0 && count < 0) return not().shiftLeft(count).not();
        return new BigInteger(sign, Magnitudes.shift(size, count));
    }

    public boolean testBit(int bit) {
        if (bit < 0) throw new ArithmeticException("Negative bit address");
        return (Magnitudes.limb(bitsUnlikeSign(), bit >> 5) >> (bit & 31) & 1) != 0 != sign < 0;
    }

    public int bitCount() {
        int count = 0;
        for (int limb : bitsUnlikeSign()) count += Vm.bitCount(limb);
        return count;
    }

    public int getLowestSetBit() {
        for (int i = 0; i < size.length; i++) {
            if (size[i] != 0) return 32 * i + Vm.trailingZeros(size[i]);
        }
        return -1;
    }

    private int[] bitsUnlikeSign() { return sign < 0 ? not().size : size; }

    private BigInteger bitwise(BigInteger other, IntBinaryOperator operation) {
        int[] a = bitsUnlikeSign();
        int[] b = other.bitsUnlikeSign();
        int aFill = sign >> 1;
        int bFill = other.sign >> 1;
        int fill = operation.applyAsInt(aFill, bFill);
        int[] bits = new int[Vm.max(a.length, b.length)];
        for (int i = 0; i < bits.length; i++) {
            int aLimb = (int) Magnitudes.limb(a, i) ^ aFill;
            int bLimb = (int) Magnitudes.limb(b, i) ^ bFill;
            bits[i] = operation.applyAsInt(aLimb, bLimb) ^ fill;
        }
        BigInteger result = new BigInteger(1, Magnitudes.trimmed(bits));
        return fill == 0 ? result : result.not();
    }

    public int intValue() { return (int) longValue(); }
    public long longValue() { return sign * (Magnitudes.limb(size, 1) << 32 | Magnitudes.limb(size, 0)); }
    public double doubleValue() { return Vm.parseDouble(toString()); }
    public float floatValue() { return Vm.parseFloat(toString()); }
    public int intValueExact() { return (int) exact(31, "int"); }
    public long longValueExact() { return exact(63, "long"); }

    private long exact(int bits, String type) {
        if (bitLength() > bits) throw new ArithmeticException("BigInteger out of " + type + " range");
        return longValue();
    }

    public int hashCode() {
        int hash = 0;
        for (int i = size.length - 1; i >= 0; i--) hash = 31 * hash + size[i];
        return hash * sign;
    }

    public String toString() { return toString(10); }

    public String toString(int radix) {
        if (sign == 0) return "0";
        if (radix < 2 || radix > 36) radix = 10;
        int group = radix;
        while (group <= 0x7fffffff / radix) group *= radix;
        StringBuilder backwards = new StringBuilder();
        int[] rest = (int[]) Vm.copyObject(size);
        for (int length = rest.length; length > 0; ) {
            int digits = Magnitudes.divideInPlace(rest, length, group);
            if (rest[length - 1] == 0) length--;
            for (int place = group; place > 1 && (length > 0 || digits > 0); place /= radix, digits /= radix) {
                backwards.append(Character.forDigit(digits % radix, radix));
            }
        }
        return backwards.append(sign < 0 ? "-" : "").reverse().toString();
    }

    private static int[] parse(String text, int radix) {
        if (radix < 2 || radix > 36) throw new NumberFormatException("Radix out of range");
        if (text.indexOf('-', 1) > 0 || text.indexOf('+', 1) > 0) {
            throw new NumberFormatException("Illegal embedded sign character");
        }
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        if (start == text.length()) throw new NumberFormatException("Zero length BigInteger");
        int groupLength = 0;
        long group = 1;
        for (; group * radix <= 0x7fffffff; group *= radix) groupLength++;
        int[] size = new int[0];
        int firstEnd = start + (text.length() - start - 1) % groupLength + 1;
        for (int end = firstEnd; end <= text.length(); start = end, end += groupLength) {
            int[] digits = Magnitudes.ofUnsigned(Integer.parseInt(text.substring(start, end), radix));
            size = Magnitudes.add(Magnitudes.multiply(size, Magnitudes.ofUnsigned(group)), 1, digits);
        }
        return size;
    }
}
