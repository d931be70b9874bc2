// A value that slips past the generics is stopped by a cast, where the JVM stops it.
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

@SuppressWarnings({"unchecked", "rawtypes"})
public class HeapPollution {
    static class Box<T> {
        T value;
        T[] many;
        public T get() { return value; }
        void set(T value) { this.value = value; }
    }

    static class TextBox extends Box<String> {
        void set(String value) { super.set(value.trim()); }
    }

    interface Named { String get(); }
    static class InheritsGetter extends Box<String> implements Named {}

    interface Sink<T> { String take(T value); }
    static class Plain { public String take(String value) { return value + value.length(); } }
    static class InheritsSink extends Plain implements Sink<String> {}
    interface TextSink extends Sink<String> { String take(String value); }
    interface DefaultSink extends Sink<String> { default String take(String value) { return "" + value.length(); } }

    static class Point { int x = 3; }
    static <T extends Point & Supplier<String>> String both(T value) { return value.x + value.get(); }
    static <T> T[] pair(T a, T b) { return pack(a, b); }
    static <T> T[] pack(T... all) { return all; }
    static <T> T lie(Object value) { return (T) value; }

    static void attempt(String what, Supplier<Object> action) {
        try {
            System.out.println(what + ": " + action.get());
        } catch (ClassCastException | ArrayStoreException e) {
            System.out.println(what + ": " + e.getClass().getSimpleName());
        }
    }

    public static void main(String[] args) {
        Box<Point> points = new Box<>();
        ((Box) points).set("text");
        ((Box) points).many = new Object[] {"text"};
        attempt("result", () -> points.get().x);
        attempt("field", () -> points.value.x);
        attempt("field update", () -> points.value.x++);
        attempt("element", () -> points.many[0].x);
        attempt("unused", () -> { points.get(); Object any = points.value; return any; });
        attempt("for each", () -> { for (Point p : points.many) return p.x; return 0; });
        attempt("conditional", () -> (args.length == 0 ? points.get() : new Point()).x);
        attempt("override", () -> { ((Box) new TextBox()).set(1); return 0; });
        attempt("inherited result", () -> {
            InheritsGetter getter = new InheritsGetter();
            ((Box) getter).set(1);
            return ((Named) getter).get();
        });
        Sink[] sinks = {new InheritsSink(), (TextSink) text -> text + "!", new DefaultSink() {}};
        for (Sink sink : sinks) {
            attempt("sink", () -> sink.take("ok"));
            attempt("sink", () -> sink.take(new int[0]));
        }
        ToIntFunction<String> length = String::length;
        attempt("reference", () -> ((ToIntFunction) length).applyAsInt(4.5));
        Function<Integer, Integer> negate = Math::negateExact;
        attempt("unboxing", () -> ((Function) negate).apply(4L));
        attempt("comparable", () -> ((Comparable) "a").compareTo(1));
        Comparator<String> order = (a, b) -> 0;
        attempt("comparator", () -> order.equals(order) + " " + order.reversed().compare("a", "b"));
        attempt("second bound", () -> both(lie(new Point())));
        attempt("varargs", () -> { String[] texts = pair("a", "b"); return texts[0]; });
        attempt("throw", () -> { throw HeapPollution.<RuntimeException>lie("text"); });
        attempt("switch", () -> { switch (HeapPollution.<String>lie(1)) { case "a": return 1; default: return 2; } });
        attempt("store", () -> { Object[] all = new String[1]; return all[0] = 1; });
        attempt("row store", () -> { Object[][] all = new String[1][]; return all[0] = new Object[0]; });
        attempt("update store", () -> { Object[] all = new Integer[] {1}; return all[0] += "x"; });
    }
}
