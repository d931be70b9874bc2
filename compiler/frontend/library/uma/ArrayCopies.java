package uma;

/** The checks of {@code System.arraycopy}. */
public final class ArrayCopies {
    private ArrayCopies() {}

    public static void ofOneClass(
            Object source, int sourceLength, int from, Object target, int targetLength, int to, int count) {
        checkRanges(source, sourceLength, from, targetLength, to, count);
        Vm.arrayCopy(source, from, target, to, count);
    }

    public static void ofAnyClass(Object source, int from, Object target, int to, int count) {
        if (source == null || target == null) throw new NullPointerException();
        int sourceLength = Vm.arrayLength(source);
        int targetLength = Vm.arrayLength(target);
        boolean fits = Vm.isInstance(Vm.classOf(target), source);
        boolean holdObjects = source instanceof Object[] && target instanceof Object[];
        if (sourceLength < 0 || targetLength < 0 || !fits && !holdObjects) throw mismatch(source, target);
        checkRanges(source, sourceLength, from, targetLength, to, count);
        if (fits) {
            Vm.arrayCopy(source, from, target, to, count);
        } else {
            for (int i = 0; i < count; i++) ((Object[]) target)[to + i] = ((Object[]) source)[from + i];
        }
    }

    private static void checkRanges(Object source, int sourceLength, int from, int targetLength, int to, int count) {
        if ((from | to | count) < 0 || from > sourceLength - count || to > targetLength - count) {
            String fault = badRange(source, sourceLength, from, targetLength, to, count);
            throw new ArrayIndexOutOfBoundsException("arraycopy: " + fault);
        }
    }

    private static String badRange(Object source, int sourceLength, int from, int targetLength, int to, int count) {
        if (from < 0) return "source index " + from + outside(source, sourceLength);
        if (to < 0) return "destination index " + to + outside(source, targetLength);
        if (count < 0) return "length " + count + " is negative";
        if (from > sourceLength - count) {
            return "last source index " + ((long) from + count) + outside(source, sourceLength);
        }
        return "last destination index " + ((long) to + count) + outside(source, targetLength);
    }

    private static String outside(Object array, int length) {
        String type = array instanceof Object[] ? "object array[]" : array.getClass().getSimpleName();
        return " out of bounds for " + type.substring(0, type.length() - 1) + length + "]";
    }

    private static RuntimeException mismatch(Object source, Object target) {
        String types = source.getClass().getSimpleName() + " into " + target.getClass().getSimpleName();
        return new ArrayStoreException("arraycopy: type mismatch: can not copy " + types);
    }
}
