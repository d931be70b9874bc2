// Where the casts that erasure needs are made, and where they are not.
import java.util.*;
import java.util.function.*;

public class ErasureCasts {
    static class Cell<T> {
        T value;
        T[] many;
        Cell(T value) { this.value = value; }
        T get() { return value; }
    }

    interface Named { String name(); }

    static class Coin extends Number implements Named {
        public int intValue() { return 5; }
        public long longValue() { return 5L; }
        public float floatValue() { return 5f; }
        public double doubleValue() { return 5.0; }
        public String name() { return "coin"; }
    }

    static <T extends Number & Named> String describe(T item) {
        Named named = item;
        Supplier<String> later = item::name;
        return named.name() + item.name() + later.get() + item.intValue();
    }

    static <T> T[] pack(T... items) { return items; }

    static <T> T[] packBoth(T first, T second) { return pack(first, second); }

    static void attempt(String what, Runnable action) {
        try {
            action.run();
            System.out.println(what + " passes");
        } catch (ClassCastException e) {
            System.out.println(what + " fails");
        }
    }

    static void take(Object value) {}

    public static void main(String[] args) {
        Cell raw = new Cell<Integer>(7);
        raw.many = new Object[2];
        Cell<String> polluted = raw;
        attempt("statement", () -> { polluted.get(); });
        attempt("object", () -> { Object held = polluted.get(); });
        attempt("comparable", () -> { Comparable<String> held = polluted.value; });
        attempt("string", () -> { String held = polluted.get(); });
        attempt("argument", () -> take(polluted.get()));
        attempt("receiver", () -> polluted.get().length());
        attempt("comparison", () -> take(polluted.get() == null));
        attempt("test", () -> take(polluted.value instanceof String));
        attempt("array", () -> take(polluted.many.length));
        attempt("array as object", () -> take(polluted.many));
        attempt("packed", () -> { String[] both = pack("a", "b"); });
        attempt("packed generically", () -> { String[] both = packBoth("a", "b"); });
        List<String> words = new ArrayList<>();
        ((List) words).add(1);
        attempt("loop over objects", () -> { for (Object word : words) take(word); });
        attempt("loop over strings", () -> { for (String word : words) take(word); });
        attempt("lambda", () -> words.forEach(word -> take(word)));
        Object boxed = 'c';
        attempt("unboxing", () -> take((int) boxed));
        attempt("intersection", () -> take((Comparable<String> & Named) (Object) "s"));

        Cell<Integer> counter = new Cell<>(1);
        int before = counter.value++;
        counter.value += 10;
        int after = counter.value = counter.value * 2;
        System.out.println(before + " " + after + " " + --counter.value);
        Cell<String> text = new Cell<>("a");
        text.value += 1;
        System.out.println((text.value += 'c').length() + describe(new Coin()));
        System.out.println(pack(1, 2).getClass().getSimpleName() + pack(1, 2.0).getClass().getSimpleName());
    }
}
