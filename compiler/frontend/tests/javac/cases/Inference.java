// Generic methods, diamonds, wildcards and raw types.
import java.util.*;
import java.util.function.*;

class Inference {
    static class Box<T> {
        T value;
        Box() {}
        Box(T value) { this.value = value; }
        <U> Box<U> map(Function<? super T, ? extends U> f) { return new Box<>(f.apply(value)); }
        <U> Box<U> twice(Function<T, U> f, Function<U, U> g) { return map(f).map(g); }
        <U extends T> void narrow(U u) {}
        class Inner<V> { T outer; V own; Inner(V own) {} }
        class Plain { T get() { return value; } }
    }
    record Pair<A, B>(A first, B second) {}
    static class Sorted<T extends Comparable<T>> { Sorted() {} Sorted(T t) {} }
    static class Self<S extends Self<S>> { S self() { return null; } }
    static class Leaf extends Self<Leaf> {}
    enum Colour { RED }
    static <T> T id(T t) { return t; }
    static <T> T pick(T a, T b) { return a; }
    static <T> T make() { return null; }
    static <T extends Number> T number() { return null; }
    static <T extends Comparable<T>> T best(T a, T b) { return a; }
    static <T extends Comparable<T>> T ordered() { return null; }
    static <T> void copy(List<? super T> to, List<? extends T> from) {}
    static <T> void same(List<T> a, List<T> b) {}
    static <T> T first(List<T> list) { return null; }
    static <T> List<T> wrap(T t) { return null; }
    static <T> List<? extends T> some(T t) { return null; }
    static <T> T[] array(T... all) { return all; }
    static <T> void deep(List<List<T>> lists) {}
    static <T, L extends List<T>> L fill(L list, T t) { return list; }
    static <T extends Runnable & Comparable<T>> void both(T t) { t.run(); t.compareTo(t); }
    static <E extends Enum<E>> E constant(Class<E> type) { return null; }
    static <X extends Throwable> void sneak(Throwable t) throws X {}
    static void strings(List<String> list) {}
    List<String> strings; List<Integer> ints; List<Object> objects; List raw; List<?> unknown;
    List<? extends Number> numbers; List<? super Integer> sink; boolean flag;

    void calls() {
        String a = id("s");
        String b = id(1); // error
        int c = id(1);
        long d = id(1);
        Long e = id(1); // error
        int f = make();
        int g = number();
        String h = number(); // error
        Runnable i = number();
        Number j = pick(1, 2.0);
        Integer k = pick(1, 2.0); // error
        double l = pick(1, 2.0); // error
        Comparable<?> m = pick(1, "s");
        pick(1, 2.0).intValue();
        pick(1, "s").intValue(); // error
        pick(strings, ints).size();
        pick(strings, ints).add("s"); // error
        pick(new int[0], new long[0]).hashCode();
        pick(new String[0], new Integer[0])[0].toString();
        best(1, 2);
        best(1, "s"); // error
        best(new Object(), new Object()); // error
        ordered();
        Object n = ordered();
        String o = ordered();
        copy(objects, strings);
        copy(strings, objects); // error
        copy(sink, ints);
        copy(sink, numbers); // error
        same(strings, ints); // error
        same(unknown, unknown); // error
        same(raw, strings);
        same(new ArrayList<>(), strings);
        same(wrap(1), objects);
        first(unknown).toString();
        first(numbers).intValue();
        String p = first(raw); // error
        String q = first(wrap(id(id("s"))));
        List<Number> r = wrap(1);
        List<Long> s = wrap(1); // error
        List<List<Number>> t = wrap(wrap(1));
        List<? extends Number> u = some(1);
        List<Integer> v = some(1); // error
        first(some(1)).intValue();
        Number[] w = array(1, 2.0);
        int[] x = array(1, 2); // error
        int[][] y = array(new int[0]);
        deep(wrap(strings));
        deep(wrap(unknown));
        fill(new ArrayList<String>(), "s").trimToSize();
        fill(strings, 1); // error
        Colour z = constant(Colour.class);
        constant(String.class); // error
        sneak(null);
        strings(wrap(null));
        strings(make());
        strings(id(raw));
        strings(flag ? wrap("s") : new ArrayList<>());
        strings(flag ? wrap(1) : null); // error
        strings(Collections.emptyList());
        strings(Inference.<Integer>wrap(1)); // error
        Inference.<String, String>id("s"); // error
        Inference.<String>number(); // error
        Inference.<int>id(1); // error
        Inference.<String>strings(null);
        id(nothing()); // error
        byte small = id(1); // error
        char letter = id('c');
        double sum = id(1) + id(2.0);
        if (id(true)) {}
        List<? extends Number> captured = id(numbers);
        Collections.sort(objects); // error
        Collections.sort(raw);
        Collections.max(ints).intValue();
        Collections.addAll(objects, 1, "s");
        String[] copy = strings.toArray(new String[0]);
        List<int[]> rows = Arrays.asList(new int[] {1}, new int[] {2});
        List<Integer> cells = Arrays.asList(new int[] {1}); // error
        List<Double> reals = Arrays.asList(1, 2.0); // error
        Map<String, List<Integer>> table = Map.of("a", List.of(1), "b", new ArrayList<>());
        Optional<Number> maybe = Optional.of(1);
    }

    void nothing() {}

    void diamonds(Box<String> box) {
        Box<Number> a = new Box<>(1);
        Box<String> b = new Box<>(1); // error
        Box<?> c = new Box<>();
        Box<? super Integer> d = new Box<>("s");
        Box<Box<List<String>>> e = new Box<>(new Box<>(new ArrayList<>()));
        int f = new Box<>(1).value;
        int g = new Box<>().value; // error
        Pair<String, Pair<Integer, Long>> h = new Pair<>("s", new Pair<>(1, 2L));
        Pair<String, Pair<Integer, Long>> i = new Pair<>("s", new Pair<>(1, 2)); // error
        Sorted<String> j = new Sorted<>();
        Object k = new Sorted<>();
        Object l = new Sorted<>(new Object()); // error
        Object m = new String<>(); // error
        Object n = new Box<?>(); // error
        Box<String>.Inner<Integer> o = box.new Inner<>(1);
        Box<Integer>.Inner<Integer> p = box.new Inner<>(1); // error
        String q = box.new Plain().get();
        Box.Plain r = box.new Plain();
        Box.Inner<String> s; // error
        Comparator<String> t = new Comparator<>() { public int compare(String x, String y) { return 0; } };
        Box<String> u = new Box<>("s") { int size = value.length(); };
        Object v = new Box<>(pick(1, "s")) {}; // error
        List<String> w = new ArrayList<>(ints); // error
        List<Object> x = new ArrayList<>(ints);
        List<String> y = new ArrayList<>(raw);
        Map<Colour, String> z = new EnumMap<>(Colour.class);
        box.narrow("s");
        box.narrow(1); // error
    }

    void wildcards(Box<? extends Number> source, Box<? super Integer> target, Box rawBox, Self<?> self, Sorted<?> sorted) {
        Number a = source.value;
        int b = source.value; // error
        source.value = 1; // error
        source.value = null;
        source.value = source.value; // error
        target.value = 1;
        target.value++; // error
        Integer c = target.value; // error
        rawBox.value = 1;
        String d = rawBox.value; // error
        Box<String> e = rawBox.map(x -> 1);
        self.self().self().self();
        numbers.add(1); // error
        sink.add(1);
        sink.add(1.0); // error
        unknown.add(null);
        objects = strings; // error
        numbers = ints;
        numbers = strings; // error
        sink = objects;
        sink = numbers; // error
        ints = raw;
        ints = numbers; // error
        List<List<?>> f = new ArrayList<List<String>>(); // error
        List<? extends List<?>> g = new ArrayList<List<String>>();
        List<? extends List<?>> h = new ArrayList<List>(); // error
        List<? extends Object> i = unknown;
        List<List<? extends Object>> j = new ArrayList<List<?>>();
        for (Number each : numbers) {}
        for (Integer each : numbers) {} // error
        for (String each : raw) {} // error
        for (long each : ints) {}
        for (var each : sink) { each = "s"; }
        var k = numbers; k = ints;
        var l = numbers.get(0); l = 1.0;
        var m = new ArrayList<>(); m.add(1); m.add("s");
        var n = new Object() { int size; }; n.size++;
        var o = flag ? 1 : "s"; o = 2.0;
        var p = null; // error
        var q = () -> {}; // error
        var r = r + 1; // error
        var s = nothing(); // error
        Sorted<Object> t; // error
        Sorted<? extends Runnable> u;
        Sorted<? extends String> v;
        Self<Leaf> w;
        Self<String> x; // error
        List<int> y; // error
        Map<String> z; // error
    }
}
