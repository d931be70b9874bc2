package java.util;

/** Java's 48-bit linear congruential generator. A seed gives the same draws as on the JVM. */
public class Random implements java.io.Serializable {
    private static final long MULTIPLIER = 0x5deece66dL;
    private static final long MASK = (1L << 48) - 1;

    private long state;
    private boolean hasSpareGaussian;
    private double spareGaussian;

    public Random() { this(Vm.nanoTime() * 0x9e3779b97f4a7c15L >>> 16 ^ Vm.currentTimeMillis()); }
    public Random(long seed) { setSeed(seed); }

    public void setSeed(long seed) {
        state = (seed ^ MULTIPLIER) & MASK;
        hasSpareGaussian = false;
    }

    protected int next(int bits) {
        long advanced = (state * MULTIPLIER + 11) & MASK;
        state = advanced;
        return (int) (advanced >>> 48 - bits);
    }

    public int nextInt() { return next(32); }
    public long nextLong() { return ((long) next(32) << 32) + next(32); }
    public boolean nextBoolean() { return next(1) != 0; }
    public float nextFloat() { return next(24) * (1.0f / (1 << 24)); }
    public double nextDouble() { return (((long) next(26) << 27) + next(27)) * (1.0 / (1L << 53)); }

    public int nextInt(int bound) {
        if (bound <= 0) throw badBound("bound must be positive");
        if ((bound & bound - 1) == 0) return (int) ((long) bound * next(31) >> 31);
        while (true) {
            int draw = next(31);
            int value = draw % bound;
            // A draw from the last, incomplete run of `bound` values would bias the result.
            if (draw - value + (bound - 1) >= 0) return value;
        }
    }

    public int nextInt(int origin, int bound) {
        if (origin >= bound) throw emptyRange();
        int span = bound - origin;
        if ((span & span - 1) == 0) return origin + (nextInt() & span - 1);
        while (true) {
            int draw = nextInt();
            if (span > 0) {
                int value = (draw >>> 1) % span;
                if ((draw >>> 1) - value + (span - 1) >= 0) return origin + value;
            } else if (draw >= origin && draw < bound) {
                return draw;
            }
        }
    }

    public long nextLong(long bound) {
        if (bound <= 0) throw badBound("bound must be positive");
        return nextLong(0, bound);
    }

    public long nextLong(long origin, long bound) {
        if (origin >= bound) throw emptyRange();
        long span = bound - origin;
        if ((span & span - 1) == 0) return origin + (nextLong() & span - 1);
        while (true) {
            long draw = nextLong();
            if (span > 0) {
                long value = (draw >>> 1) % span;
                if ((draw >>> 1) - value + (span - 1) >= 0) return origin + value;
            } else if (draw >= origin && draw < bound) {
                return draw;
            }
        }
    }

    public double nextDouble(double bound) {
        checkBound(bound);
        return nextDouble(0, bound);
    }

    public double nextDouble(double origin, double bound) {
        if (!(origin < bound && bound - origin < 1.0 / 0.0)) throw emptyRange();
        double value = nextDouble() * (bound - origin) + origin;
        return value < bound ? value : Math.nextDown(bound);
    }

    public float nextFloat(float bound) {
        checkBound(bound);
        return nextFloat(0, bound);
    }

    public float nextFloat(float origin, float bound) {
        if (!(origin < bound && bound - origin < 1.0f / 0.0f)) throw emptyRange();
        float value = nextFloat() * (bound - origin) + origin;
        return value < bound ? value : Math.nextDown(bound);
    }

    /** Marsaglia's polar method, which yields two values at a time. */
    public double nextGaussian() {
        if (hasSpareGaussian) {
            hasSpareGaussian = false;
            return spareGaussian;
        }
        while (true) {
            double x = 2 * nextDouble() - 1;
            double y = 2 * nextDouble() - 1;
            double square = x * x + y * y;
            if (square < 1 && square != 0) {
                double scale = Vm.sqrt(-2 * Vm.log(square) / square);
                spareGaussian = y * scale;
                hasSpareGaussian = true;
                return x * scale;
            }
        }
    }

    public void nextBytes(byte[] bytes) {
        int draw = 0;
        for (int i = 0; i < bytes.length; i++) {
            draw = i % 4 == 0 ? nextInt() : draw >> 8;
            bytes[i] = (byte) draw;
        }
    }

    private static void checkBound(double bound) {
        if (!(bound > 0 && bound < 1.0 / 0.0)) throw badBound("bound must be finite and positive");
    }

    private static RuntimeException emptyRange() { return badBound("bound must be greater than origin"); }
    private static RuntimeException badBound(String message) { return new IllegalArgumentException(message); }
}
