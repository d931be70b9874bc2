// Loops that get a fast copy do just what they would without it: at every length, with arrays that
// overlap, and when a check fails or the loop is left half way.
public class CountedLoops {
    static class Holder { int[] data; int scale = 3; }
    static class Late { static int value = 5 + (int) digest % 2; }

    static long digest;
    static int limit;

    static void add(long value) { digest = digest * 1000003 + value; }

    static void shifted(int[] to, int[] from, int start, int end, int shift) {
        for (int i = start; i < end; i++) to[i + shift] = from[i] * 3 + (from[i] >>> 2 ^ shift);
    }

    static void smooth(double[] to, double[] from, int end) {
        for (int i = 1; i <= end; i++) to[i] = Math.sqrt(Math.abs(from[i - 1] - from[i + 1])) / 3 + Math.min(-from[i], 0.0);
    }

    static void wide(long[] a, float[] f, int n) {
        for (int i = 0; i != n; i++) a[i] = Math.max(a[i] * 0x123456789L >> 3, Math.abs(-a[i] << n));
        for (int i = 0; n > i; i++) f[i] = Math.max(f[i] * 1.1f, n);
    }

    static void narrow(byte[] bytes, char[] chars, int n, int shift) {
        for (int i = 0; i < n; i++) bytes[i + shift] = bytes[i];
        for (int i = 0; i < n; i++) chars[i] = (char) (0xfff0 + shift);
        for (int i = 0; i < n; i++) bytes[i] += i;
    }

    static void prefix(int[] a, int n) {
        for (int i = 1; i < n; i++) a[i] += a[i - 1];
    }

    static int backwards(int[] a, int from, int to) {
        int j = 0;
        for (int i = from; i >= to; i -= 3, j++) a[j] = a[2 * i - from] + j;
        return j;
    }

    static int search(Holder holder, int n, int wanted) {
        int i = 0, last = -1;
        for (; i < n; i++) {
            last = holder.data[i] * holder.scale;
            if (last % 11 == wanted) break;
            if (i > 0 && holder.data[i - 1] < 0) continue;
            add(last);
        }
        return i * 1000 + last + holder.scale;
    }

    static int mixed(Object thing, int n) {
        int total = 0;
        for (int i = 0; i < n; i++) {
            if (!(thing instanceof long[])) return total - 1;
            total += ((long[]) thing)[1] + Late.value;
        }
        return total;
    }

    static int caught(int[] a, int n) {
        int total = 0;
        for (int i = 0; i < n; i++) {
            try {
                total += 1000 / (a[i] % 5);
            } catch (ArithmeticException | ArrayIndexOutOfBoundsException e) {
                total += i;
            }
        }
        return total;
    }

    static int shrinking(int[] a) {
        int steps = 0;
        for (int i = 0; i < limit; i++, steps++) limit -= a[i] & 1;
        return steps;
    }

    static int wrapping(int[] a, int n) {
        int total = 0;
        for (int i = Integer.MAX_VALUE - n; i > 0 && i <= Integer.MAX_VALUE; i++) total += a[i - Integer.MAX_VALUE + n];
        for (int i = Integer.MAX_VALUE - n; i + 5 > 100; i++) total += a[0];
        return total;
    }

    static void accumulate(Holder into, Holder from, int[] a, int n, int slot) {
        for (int i = 0; i < n; i++) {
            into.scale += from.scale % 7 + a[i];
            limit ^= into.scale;
        }
        for (int i = 0; i < n; i++) a[slot] += a[i] / 3;
        add(into.scale + limit);
    }

    static void attempt(int kind, int n, int shift) {
        int[] a = new int[40], b = new int[40];
        double[] d = new double[40], e = new double[40];
        long[] l = new long[40];
        float[] f = new float[40];
        byte[] bytes = new byte[40];
        char[] chars = new char[40];
        for (int i = 0; i < 40; i++) {
            l[i] = a[i] = i * i * 7 - 300;
            d[i] = f[i] = a[i] / 7f;
            bytes[i] = (byte) a[i];
        }
        Holder holder = new Holder();
        holder.data = shift == 2 ? null : a;
        limit = n;
        try {
            switch (kind) {
                case 0 -> shifted(a, a, 5, n, shift);
                case 1 -> shifted(shift == 1 ? null : b, a, shift, n, shift);
                case 2 -> smooth(shift > 0 ? d : e, d, n);
                case 3 -> wide(l, f, n);
                case 4 -> narrow(bytes, chars, n, shift * 4);
                case 5 -> prefix(a, n);
                case 6 -> add(backwards(a, n, shift + n / 2));
                case 7 -> add(search(holder, n, shift + 3));
                case 8 -> add(mixed(shift > 0 ? l : shift == 0 ? holder : shift == -1 ? null : new long[1], n));
                case 9 -> add(caught(a, n));
                case 10 -> add(shrinking(a));
                case 11 -> accumulate(holder, shift % 2 == 0 ? holder : new Holder(), a, n, shift * 7);
                default -> add(wrapping(a, n));
            }
        } catch (ArrayIndexOutOfBoundsException error) {
            add(error.getMessage().hashCode());
        } catch (NullPointerException error) {
            add(-1);
        }
        for (int i = 0; i < 40; i++) {
            add(a[i] + b[i] + l[i] + bytes[i] + chars[i] + Float.floatToIntBits(f[i]));
            add(Double.doubleToLongBits(d[i]) ^ Double.doubleToLongBits(e[i]));
        }
    }

    public static void main(String[] args) {
        for (int kind = 0; kind < 13; kind++) {
            for (int n = 0; n < 45; n++) {
                for (int shift = -6; shift <= 6; shift++) attempt(kind, n, shift);
            }
            System.out.println(kind + " " + digest);
            digest = 0;
        }
    }
}
