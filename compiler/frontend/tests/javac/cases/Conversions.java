// Assignment, casts, operators and constants.
import java.io.Serializable;
import java.util.*;

class Conversions {
    static final int SMALL = 10, LARGE = 1000;
    static final long WIDE = 1;
    static final String NAME = "a" + SMALL + 'c' + 1.5;
    static final int FORWARD = Conversions.LATER + 1, LATER = 2;
    static final int CIRCLE = Conversions.CIRCLE + 1;
    final int own = 3;
    boolean flag; byte b; short s; char c; int i; long l; float f; double d;
    Integer boxed; Long boxedLong; Character boxedChar; Byte boxedByte; Boolean boxedFlag; Double boxedDouble;
    Object object; String text; Number number; int[] ints; Object[] objects; Runnable task;
    void nothing() {}

    void assignments() {
        b = SMALL;
        b = LARGE; // error
        b = WIDE; // error
        b = FORWARD;
        b = CIRCLE; // error
        b = own;
        b = this.own; // error
        b = 'a';
        b = (short) 1;
        b = b + 1; // error
        b = -b; // error
        b = +1;
        b = 1 << 7; // error
        b = 1 / 0; // error
        b = flag ? 1 : 2; // error
        b = true ? 1 : 2;
        b = flag ? b : 2;
        b = flag ? b : 200; // error
        b = switch (i) { case 1 -> 1; default -> 2; };
        c = -1; // error
        c = 65535;
        c = b; // error
        c = flag ? 'a' : 0;
        c = flag ? 'a' : i; // error
        s = c; // error
        s = flag ? b : s;
        s = flag ? b : c; // error
        i = l; // error
        i = 1L; // error
        i = c;
        i = null; // error
        i = boxedChar;
        i = boxedLong; // error
        i = flag ? 1 : null;
        i = object; // error
        i = nothing(); // error
        l = boxed;
        f = 1.0; // error
        f = l;
        d = flag; // error
        boxed = 'a'; // error
        boxed = s; // error
        boxedLong = 1; // error
        boxedLong = flag ? 1 : 2L;
        boxedLong = flag ? 1 : null; // error
        boxedDouble = 1f; // error
        boxedByte = 1;
        boxedByte = 128; // error
        boxedChar = 97;
        number = 1;
        number = 'c'; // error
        number = flag ? 1 : "s"; // error
        object = flag ? 1 : "s";
        object = nothing(); // error
        object = flag ? nothing() : 1; // error
        object = () -> {}; // error
        objects = ints; // error
        objects = new String[0][];
        object = ints;
        Serializable stored = ints;
        Cloneable copied = objects;
        Comparable<Integer> ordered = 1;
        Comparable<Long> disordered = 1; // error
        long[] longs = ints; // error
        int[] mixed = {1, 'c', b, boxed};
        int[] lossy = {1, 2L}; // error
        int[] nested = {{1}}; // error
        int[][] flat = {1}; // error
        int scalar = {1}; // error
        Object any = {1}; // error
        final int known = 5; b = known;
        int unknown = 5; b = unknown; // error
        final var inferred = 5; b = inferred;
        final Integer wrapped = 5; b = wrapped; // error
    }

    void compound() {
        b += 1000;
        b >>>= 1L;
        c *= 1.5;
        i += "s"; // error
        i += boxedDouble;
        i &= true; // error
        i <<= 1.0; // error
        flag &= boxedFlag;
        flag += true; // error
        text += 1;
        text += null;
        text += nothing(); // error
        text -= "s"; // error
        object += "s";
        object += 1; // error
        boxed += 1;
        boxed += 1L; // error
        boxedLong += 1;
        boxedByte += 1; // error
        boxedByte++;
        boxedChar--;
        flag++; // error
        text++; // error
        (i)++;
        (i) = 1;
        i++ ++; // error
        (i + 1) = 2; // error
        ints.length = 1; // error
        ints.length++; // error
        ints[l] = 1; // error
        ints[c] = ints[boxed];
        i[0] = 1; // error
        this = null; // error
    }

    void operators() {
        flag = i == flag; // error
        flag = object == 1; // error
        flag = number == 1; // error
        flag = object == true; // error
        flag = boxed == boxedLong; // error
        flag = boxed == l;
        flag = boxed < boxedLong;
        flag = text == boxed; // error
        flag = text == task; // error
        flag = number == task;
        flag = null == null;
        flag = i == null; // error
        flag = ints == objects; // error
        flag = text < text; // error
        flag = !i; // error
        flag = i && flag; // error
        flag = boxedFlag ^ flag;
        i = ~d; // error
        i = -flag; // error
        i = 1 << l;
        i = l << 1; // error
        i = d % 2; // error
        text = null + null; // error
        text = null + "s";
        text = 1 + 2 + "s";
        text = object + object; // error
        text = c + c; // error
        if (i) {} // error
        while (boxedFlag) {}
        ints = new int[l]; // error
        ints = new int[c];
        assert i : "s"; // error
        assert flag : nothing(); // error
        synchronized (i) {} // error
        synchronized (text) {}
    }

    <T, N extends Number, I extends Integer> void casts(T t, N n, I sub, List<String> strings, List<?> some) {
        i = (int) object;
        i = (int) number;
        i = (int) text; // error
        i = (int) boxedLong; // error
        l = (long) boxed;
        i = (int) flag; // error
        i = (int) null; // error
        i = (int) t;
        i = (int) n;
        i = sub + 1;
        c = (char) number; // error
        object = (Long) 1; // error
        object = (Object) 1;
        object = (Number) 'c'; // error
        object = (Byte) 1; // error
        object = (T) 1; // error
        object = (T) text;
        object = (N) text; // error
        object = (String) n; // error
        object = (Runnable) n;
        object = (Runnable) text; // error
        object = (String) task; // error
        object = (Integer) boxedLong; // error
        object = (int[]) objects; // error
        object = (String[]) objects;
        object = (T[]) objects;
        object = (T[]) ints; // error
        object = (int[]) t;
        object = (Runnable) ints; // error
        object = (List<Integer>) strings; // error
        object = (List<Object>) strings; // error
        object = (List<T>) strings;
        object = (List<N>) strings; // error
        object = (List<? extends Number>) strings; // error
        object = (List<? super String>) strings;
        object = (List<? super Integer>) strings; // error
        object = (List<Integer>) some;
        object = (ArrayList<String>) strings;
        object = (Set<String>) strings;
        object = (Set<Integer>) strings; // error
        object = (Comparable<Integer>) text; // error
        object = (Runnable & Serializable) () -> {};
        object = (Runnable & Comparable<String>) () -> {}; // error
        object = (Runnable & String) object; // error
        object = (Object) () -> {}; // error
        object = (Object) nothing(); // error
        flag = object instanceof List<String>; // error
        flag = object instanceof List<?>;
        flag = object instanceof T; // error
        flag = strings instanceof ArrayList<String>;
        flag = some instanceof ArrayList<String>; // error
        flag = text instanceof Integer; // error
        flag = i instanceof Integer; // error
        flag = null instanceof String;
        flag = object instanceof int[];
        object = new T[1]; // error
        object = new List<String>[1]; // error
        object = new List<?>[1];
        object = new T(); // error
        object = T.class; // error
        List<String>[] generic = {strings}; // error
        Class<String[]> literal = String[].class;
        Class<? extends List> seen = strings.getClass();
        Class<List> exact = strings.getClass(); // error
    }
}
