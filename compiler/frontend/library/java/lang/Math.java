package java.lang;

/** Numeric functions. The transcendental ones come from {@code libm}. Not final, so that StrictMath can share them. */
public class Math {
    public static final double E = 2.718281828459045;
    public static final double PI = 3.141592653589793;

    Math() {}

    public static int min(int a, int b) { return Vm.min(a, b); }
    public static long min(long a, long b) { return Vm.min(a, b); }
    public static float min(float a, float b) { return Vm.min(a, b); }
    public static double min(double a, double b) { return Vm.min(a, b); }
    public static int max(int a, int b) { return Vm.max(a, b); }
    public static long max(long a, long b) { return Vm.max(a, b); }
    public static float max(float a, float b) { return Vm.max(a, b); }
    public static double max(double a, double b) { return Vm.max(a, b); }
    public static int abs(int a) { return Vm.abs(a); }
    public static long abs(long a) { return Vm.abs(a); }
    public static float abs(float a) { return Vm.abs(a); }
    public static double abs(double a) { return Vm.abs(a); }

    public static double sqrt(double a) { return Vm.sqrt(a); }
    public static double cbrt(double a) { return Vm.cbrt(a); }
    public static double floor(double a) { return Vm.floor(a); }
    public static double ceil(double a) { return Vm.ceil(a); }
    public static double rint(double a) { return Vm.rint(a); }
    public static double sin(double a) { return Vm.sin(a); }
    public static double cos(double a) { return Vm.cos(a); }
    public static double tan(double a) { return Vm.tan(a); }
    public static double asin(double a) { return Vm.asin(a); }
    public static double acos(double a) { return Vm.acos(a); }
    public static double atan(double a) { return Vm.atan(a); }
    public static double atan2(double y, double x) { return Vm.atan2(y, x); }
    public static double sinh(double a) { return Vm.sinh(a); }
    public static double cosh(double a) { return Vm.cosh(a); }
    public static double tanh(double a) { return Vm.tanh(a); }
    public static double exp(double a) { return Vm.exp(a); }
    public static double expm1(double a) { return Vm.expm1(a); }
    public static double log(double a) { return Vm.log(a); }
    public static double log10(double a) { return Vm.log10(a); }
    public static double log1p(double a) { return Vm.log1p(a); }
    public static double hypot(double x, double y) { return Vm.hypot(x, y); }
    public static double IEEEremainder(double a, double b) { return Vm.remainder(a, b); }
    public static double toRadians(double degrees) { return degrees * (PI / 180); }
    public static double toDegrees(double radians) { return radians * (180 / PI); }
    public static double random() { return uma.SharedRandom.INSTANCE.nextDouble(); }

    public static double pow(double base, double exponent) {
        if (exponent == 2) return base * base;
        // C gives 1 for these, and Java gives NaN.
        if (Vm.abs(base) == 1 && exponent - exponent != 0) return 0.0 / 0.0;
        return Vm.pow(base, exponent);
    }

    public static long round(double a) {
        double below = Vm.floor(a);
        return (long) (a - below >= 0.5 ? below + 1 : below);
    }

    public static int round(float a) { return (int) Vm.floor(a + 0.5); }
    public static double signum(double a) { return a > 0 ? 1 : a < 0 ? -1 : a; }
    public static float signum(float a) { return a > 0 ? 1 : a < 0 ? -1 : a; }

    public static double copySign(double size, double sign) {
        return Vm.bitcast(sign) < 0 ? -Vm.abs(size) : Vm.abs(size);
    }

    public static float copySign(float size, float sign) { return Vm.bitcast(sign) < 0 ? -Vm.abs(size) : Vm.abs(size); }
    public static int getExponent(double a) { return (int) (Vm.bitcast(a) >>> 52 & 0x7ff) - 1023; }
    public static int getExponent(float a) { return (Vm.bitcast(a) >>> 23 & 0xff) - 127; }
    public static double nextDown(double a) { return -nextUp(-a); }
    public static float nextDown(float a) { return -nextUp(-a); }

    public static double nextUp(double a) {
        if (!(a < 1.0 / 0.0)) return a;
        return Vm.bitcast(Vm.bitcast(a + 0.0) + (a >= 0 ? 1 : -1));
    }

    public static float nextUp(float a) {
        if (!(a < 1.0f / 0.0f)) return a;
        return Vm.bitcast(Vm.bitcast(a + 0.0f) + (a >= 0 ? 1 : -1));
    }

    public static double ulp(double a) {
        if (a - a != 0) return Vm.abs(a);
        double power = Vm.bitcast(Vm.bitcast(a) & 0x7ff0000000000000L);
        return nextUp(power) - power;
    }

    public static float ulp(float a) {
        if (a - a != 0) return Vm.abs(a);
        float power = Vm.bitcast(Vm.bitcast(a) & 0x7f800000);
        return nextUp(power) - power;
    }

    public static double scalb(double a, int exponent) {
        // Steps of 512 keep each factor in range, and the odd step comes first so that the result is rounded once.
        exponent = Vm.max(-2560, Vm.min(exponent, 2560));
        double result = a * powerOfTwo(exponent % 512);
        for (int steps = Vm.abs(exponent / 512); steps > 0; steps--) result *= powerOfTwo(exponent < 0 ? -512 : 512);
        return result;
    }

    public static float scalb(float a, int exponent) { return (float) scalb((double) a, exponent); }

    private static double powerOfTwo(int exponent) { return Vm.bitcast((long) (exponent + 1023) << 52); }

    public static int floorDiv(int a, int b) { return (a ^ b) < 0 && a % b != 0 ? a / b - 1 : a / b; }
    public static long floorDiv(long a, long b) { return (a ^ b) < 0 && a % b != 0 ? a / b - 1 : a / b; }
    public static int floorMod(long a, int b) { return (int) floorMod(a, (long) b); }

    public static int floorMod(int a, int b) {
        int rest = a % b;
        return (rest ^ b) < 0 && rest != 0 ? rest + b : rest;
    }

    public static long floorMod(long a, long b) {
        long rest = a % b;
        return (rest ^ b) < 0 && rest != 0 ? rest + b : rest;
    }

    public static int toIntExact(long a) {
        if (a != (int) a) throw overflow("integer overflow");
        return (int) a;
    }

    public static int addExact(int a, int b) { return toIntExact((long) a + b); }
    public static int subtractExact(int a, int b) { return toIntExact((long) a - b); }
    public static int multiplyExact(int a, int b) { return toIntExact((long) a * b); }
    public static int incrementExact(int a) { return addExact(a, 1); }
    public static long incrementExact(long a) { return addExact(a, 1L); }
    public static int decrementExact(int a) { return subtractExact(a, 1); }
    public static long decrementExact(long a) { return subtractExact(a, 1L); }
    public static int negateExact(int a) { return subtractExact(0, a); }
    public static long negateExact(long a) { return subtractExact(0L, a); }

    public static long addExact(long a, long b) {
        long sum = a + b;
        if ((sum < a) != (b < 0)) throw overflow("long overflow");
        return sum;
    }

    public static long subtractExact(long a, long b) {
        long difference = a - b;
        if ((difference > a) != (b < 0)) throw overflow("long overflow");
        return difference;
    }

    public static long multiplyExact(long a, long b) {
        long product = a * b;
        if (multiplyHigh(a, b) != product >> 63) throw overflow("long overflow");
        return product;
    }

    public static long multiplyHigh(long a, long b) {
        long aLow = a & 0xffffffffL;
        long bLow = b & 0xffffffffL;
        long first = (a >> 32) * bLow + (aLow * bLow >>> 32);
        long second = aLow * (b >> 32) + (first & 0xffffffffL);
        return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
    }

    private static RuntimeException overflow(String message) { return new ArithmeticException(message); }
}
