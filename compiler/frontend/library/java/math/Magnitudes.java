package java.math;

/** Schoolbook arithmetic on natural numbers: arrays of 32-bit limbs, least first, whose last limb is not zero. */
final class Magnitudes {
    private static final long LIMB = 0xffffffffL;

    private Magnitudes() {}

    static long limb(int[] a, int index) { return index >= 0 && index < a.length ? a[index] & LIMB : 0; }
    static int[] ofUnsigned(long value) { return trimmed(new int[] {(int) value, (int) (value >>> 32)}); }
    static int bitLength(int[] a) { return a.length == 0 ? 0 : 32 * a.length - Vm.leadingZeros(a[a.length - 1]); }

    static int[] trimmed(int[] a) {
        int length = a.length;
        while (length > 0 && a[length - 1] == 0) length--;
        if (length == a.length) return a;
        int[] shorter = new int[length];
        Vm.arrayCopy(a, 0, shorter, 0, length);
        return shorter;
    }

    static int compare(int[] a, int[] b) {
        for (int i = Vm.max(a.length, b.length) - 1; i >= 0; i--) {
            if (limb(a, i) != limb(b, i)) return limb(a, i) < limb(b, i) ? -1 : 1;
        }
        return 0;
    }

    /** {@code a + sign * b}, which must not be negative. */
    static int[] add(int[] a, int sign, int[] b) {
        int[] sum = new int[Vm.max(a.length, b.length) + 1];
        long carry = 0;
        for (int i = 0; i < sum.length; i++) {
            carry += limb(a, i) + sign * limb(b, i);
            sum[i] = (int) carry;
            carry >>= 32;
        }
        return trimmed(sum);
    }

    static int[] multiply(int[] a, int[] b) {
        if (a.length > b.length) return multiply(b, a);
        int[] product = new int[a.length + b.length];
        for (int i = 0; i < a.length; i++) {
            long factor = a[i] & LIMB;
            long carry = 0;
            for (int j = 0; j < b.length; j++) {
                carry += factor * (b[j] & LIMB) + (product[i + j] & LIMB);
                product[i + j] = (int) carry;
                carry >>>= 32;
            }
            product[i + b.length] = (int) carry;
        }
        return trimmed(product);
    }

    /** Shifts left, or right by a negative count. */
    static int[] shift(int[] a, int count) {
        int limbs = count >> 5;
        int[] shifted = new int[Vm.max(a.length + limbs + 1, 0)];
        for (int i = 0; i < shifted.length; i++) {
            shifted[i] = (int) ((limb(a, i - limbs) << 32 | limb(a, i - limbs - 1)) >>> 32 - (count & 31));
        }
        return trimmed(shifted);
    }

    /** Divides the lowest limbs in place, and returns the remainder. */
    static int divideInPlace(int[] a, int length, int divisor) {
        long rest = 0;
        for (int i = length - 1; i >= 0; i--) {
            rest = rest << 32 | a[i] & LIMB;
            a[i] = (int) (rest / divisor);
            rest %= divisor;
        }
        return (int) rest;
    }

    /** The quotient and the remainder, by Knuth's algorithm D. */
    static int[][] divide(int[] a, int[] b) {
        // With the divisor's top bit set, a limb of the quotient guessed from the top limbs is at most two too large.
        int scale = Vm.leadingZeros(b[b.length - 1]);
        int[] divisor = shift(b, scale);
        int[] scaled = shift(a, scale);
        int[] rest = new int[scaled.length + 1];
        Vm.arrayCopy(scaled, 0, rest, 0, scaled.length);
        int[] quotient = new int[Vm.max(rest.length - divisor.length, 0)];
        for (int at = quotient.length - 1; at >= 0; at--) {
            int top = at + divisor.length;
            long leading = limb(rest, top) << 32 | limb(rest, top - 1);
            long guess = Vm.min(Long.divideUnsigned(leading, limb(divisor, divisor.length - 1)), LIMB);
            subtractMultiple(rest, at, divisor, guess);
            for (; rest[top] != 0; guess--) addBack(rest, at, divisor);
            quotient[at] = (int) guess;
        }
        return new int[][] {trimmed(quotient), shift(rest, -scale)};
    }

    private static void subtractMultiple(int[] rest, int at, int[] divisor, long factor) {
        long owed = 0;
        for (int i = 0; i <= divisor.length; i++) {
            owed += factor * limb(divisor, i);
            long difference = (rest[at + i] & LIMB) - (owed & LIMB);
            rest[at + i] = (int) difference;
            owed = (owed >>> 32) + (difference >>> 63);
        }
    }

    private static void addBack(int[] rest, int at, int[] divisor) {
        long carry = 0;
        for (int i = 0; i <= divisor.length; i++) {
            carry += (rest[at + i] & LIMB) + limb(divisor, i);
            rest[at + i] = (int) carry;
            carry >>>= 32;
        }
    }
}
