package java.lang;

/**
 * Everything that the library cannot say in Java. Only library code can name this class.
 * Nothing here checks its arguments: callers rule out nulls and bad ranges first.
 */
public final class Vm {
    private Vm() {}

    // Each of these is one MIL instruction.
    public static native int min(int a, int b);
    public static native int max(int a, int b);
    public static native int abs(int a);
    public static native long min(long a, long b);
    public static native long max(long a, long b);
    public static native long abs(long a);
    public static native float min(float a, float b);
    public static native float max(float a, float b);
    public static native float abs(float a);
    public static native double min(double a, double b);
    public static native double max(double a, double b);
    public static native double abs(double a);
    public static native double sqrt(double a);
    public static native double floor(double a);
    public static native double ceil(double a);
    public static native double rint(double a);
    public static native int bitCount(int a);
    public static native int bitCount(long a);
    public static native int leadingZeros(int a);
    public static native int leadingZeros(long a);
    public static native int trailingZeros(int a);
    public static native int trailingZeros(long a);
    public static native long bitcast(double a);
    public static native double bitcast(long a);
    public static native int bitcast(float a);
    public static native float bitcast(int a);

    // The front end writes these from what it knows of the whole program.
    public static native Object[] enumConstants(Object classOrConstant);
    public static native Class<?> enumClass(Object constant);
    public static native boolean isInterface(Class<?> type);
    public static native String[] literals();

    // The rest are the variants of `uma_mil::Native`, which states their effects.
    public static native double sin(double a);
    public static native double cos(double a);
    public static native double tan(double a);
    public static native double asin(double a);
    public static native double acos(double a);
    public static native double atan(double a);
    public static native double sinh(double a);
    public static native double cosh(double a);
    public static native double tanh(double a);
    public static native double exp(double a);
    public static native double expm1(double a);
    public static native double log(double a);
    public static native double log10(double a);
    public static native double log1p(double a);
    public static native double cbrt(double a);
    public static native double atan2(double a, double b);
    public static native double pow(double a, double b);
    public static native double hypot(double a, double b);
    public static native double remainder(double a, double b);
    public static native void arrayCopy(Object source, int from, Object target, int to, int count);
    public static native Object copyObject(Object object);
    public static native Object newArrayLike(Object array, int length);
    public static native int arrayLength(Object object);
    public static native Class<?> classOf(Object object);
    public static native boolean isInstance(Class<?> type, Object object);
    public static native int identity(Object object);
    public static native void write(int stream, char[] text, int from, int count);
    public static native int read(char[] buffer);
    public static native void exit(int status);
    public static native long nanoTime();
    public static native long currentTimeMillis();
    public static native String stackTrace();
    public static native String doubleToString(double value);
    public static native String floatToString(float value);
    public static native double parseDouble(String text);
    public static native float parseFloat(String text);
    public static native int characterKind(int codePoint);
    public static native int toUpperCase(int codePoint);
    public static native int toLowerCase(int codePoint);
}
