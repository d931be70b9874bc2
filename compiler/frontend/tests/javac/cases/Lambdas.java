// Lambdas and method references, and how they take part in overloading and inference.
import java.util.*;
import java.util.function.*;

class Lambdas {
    record Person(String name, int age) { static int rank(Person p) { return 0; } }
    interface Generic { <T> T id(T t); }
    interface Two { void a(); void b(); }
    interface Same extends Runnable, Other { boolean equals(Object o); }
    interface Other { void run(); }
    interface Narrow extends Comparable<String> { int compareTo(String s); }
    interface Risky<T, X extends Exception> { T get() throws X; }
    abstract static class Abstract { abstract void run(); }
    class Inner {}
    static <T, R> R apply(T t, Function<T, R> f) { return null; }
    static <A, B, C> Function<A, C> chain(Function<B, C> g, Function<A, B> f, A a) { return null; }
    static <T> T supply(Supplier<T> s) { return null; }
    static <T> T id(T t) { return t; }
    static <T, X extends Exception> T attempt(Risky<T, X> r) throws X { return null; }
    static int either(Runnable r) { return 0; }
    static String either(Supplier<String> s) { return ""; }
    static int measure(ToIntFunction<String> f) { return 0; }
    static String measure(Function<String, Integer> f) { return ""; }
    static int arity(Supplier<String> s) { return 0; }
    static String arity(UnaryOperator<String> f) { return ""; }
    static void varargs(int... all) {}
    static void nothing() {}
    int field; List<Person> people; Map<String, Integer> counts; boolean flag;
    int twice(int x) { return x; }

    void shapes(int taken) {
        Runnable a = () -> field++;
        Runnable b = () -> 1; // error
        Runnable c = () -> (field++); // error
        Runnable d = () -> { return 1; }; // error
        Runnable e = () -> { return; };
        Runnable f = x -> {}; // error
        Runnable g = () -> new Object();
        Supplier<String> h = () -> {}; // error
        Supplier<String> i = () -> { return; }; // error
        Supplier<String> j = () -> { throw new Error(); };
        Supplier<String> k = () -> { while (true) {} };
        Supplier<String> l = () -> nothing(); // error
        Supplier<String> m = () -> { if (flag) return "s"; else return 1; }; // error
        Supplier<Byte> n = () -> 1;
        Supplier<Long> o = () -> 1; // error
        Supplier<Runnable> p = () -> () -> {};
        Function<String, Integer> q = (Object x) -> 1; // error
        Function<? super String, ?> r = (Object x) -> 1;
        Function<? super String, ?> s = (Integer x) -> 1; // error
        Function<? super String, ? extends Number> t = x -> x.length();
        Function<String, Integer> u = (var x) -> x.length();
        Function<String, Integer> v = taken -> 1; // error
        Function w = x -> x.length(); // error
        BinaryOperator<String> y = (x, x) -> x; // error
        Generic generic = x -> x; // error
        Generic reference = Lambdas::id;
        Two two = () -> {}; // error
        Same same = () -> {};
        Narrow narrow = x -> x.length();
        Abstract notInterface = () -> {}; // error
        Runnable chosen = flag ? () -> {} : Lambdas::nothing;
        Runnable switched = switch (field) { case 1 -> () -> {}; default -> null; };
        Runnable[] several = {() -> {}, Lambdas::nothing};
        Function<Integer, Function<Integer, Integer>> curried = x -> z -> x + z;
        for (;;) { Runnable jump = () -> { break; }; } // error
    }

    void references() {
        Function<String, Integer> a = String::length;
        Function<Object, Integer> b = String::length; // error
        Function<String, Long> c = String::length; // error
        ToLongFunction<String> d = String::length;
        Supplier<Integer> e = String::length; // error
        Supplier<Integer> f = "s"::length;
        Function<Integer, String> g = Integer::toString; // error
        Function<Integer, String> h = String::valueOf;
        Function<Integer, String> i = Object::toString;
        Function<String, Integer> j = Integer::parseInt;
        Comparator<String> k = String::compareTo;
        Comparator<Integer> l = Integer::compare;
        IntUnaryOperator m = this::twice;
        IntUnaryOperator n = Lambdas::twice; // error
        Runnable o = this::nothing; // error
        Runnable p = Lambdas::missing; // error
        Supplier<String> q = Lambdas::nothing; // error
        Supplier<String> r = super::toString;
        IntBinaryOperator s = Math::max;
        BiConsumer<Integer, Integer> t = Lambdas::varargs;
        Consumer<int[]> u = Lambdas::varargs;
        Supplier<List<String>> v = ArrayList::new;
        Supplier<List<String>> w = ArrayList<Integer>::new; // error
        Supplier<List<String>> x = List::new; // error
        BiFunction<String, Integer, Person> y = Person::new;
        Supplier<Inner> z = Inner::new;
        IntFunction<int[]> array = int[]::new;
        Function<Long, int[]> wide = int[]::new; // error
        IntFunction<List<String>[]> generic = List<String>[]::new; // error
        UnaryOperator<int[]> copy = int[]::clone;
        Function<List<String>, Integer> size = List::size;
        BiFunction<List<String>, Integer, String> get = List::get;
        BiFunction<List<String>, Integer, Integer> wrong = List::get; // error
        Function<Map.Entry<String, Integer>, String> key = Map.Entry::getKey;
        Function<String, List<String>> single = List::of;
        Consumer<String> print = System.out::println;
        Supplier<String> primitive = field::toString; // error
        Object untargeted = String::length; // error
    }

    void overloads() {
        int a = either(() -> {});
        String b = either(() -> "s");
        String c = either(() -> toString());
        int d = either(() -> nothing());
        int e = either(() -> field++);
        String f = either(() -> { throw new Error(); });
        String g = either(this::toString);
        int h = either(Lambdas::nothing);
        either(null); // error
        measure(x -> 1); // error
        int i = measure((String x) -> 1);
        String j = measure((String x) -> Integer.valueOf(1));
        int k = measure(String::length);
        int l = arity(() -> "s");
        String m = arity(x -> x);
        String n = arity(String::trim);
        System.out.println(supply(() -> 1));
        System.out.println(supply(() -> "s"));
        System.out.println(apply(1, x -> x + 1)); // error
        System.out.println(Optional.of("s").map(x -> x.length()));
        System.out.println(counts.merge("s", 1, Integer::sum));
    }

    void inference() {
        int a = apply("s", x -> x.length());
        int b = apply("s", String::length);
        String c = apply("s", x -> x.length()); // error
        long d = apply("s", x -> x.length()); // error
        List<String> e = apply(1, x -> new ArrayList<>());
        int f = apply(apply(1, x -> "s" + x), y -> apply(y, z -> z.length()));
        chain(n -> n.intValue(), s -> s.length(), "s").apply("t").intValue();
        supply(() -> flag ? 1 : "s").hashCode();
        supply(() -> { if (flag) return 1; return 2.0; }).intValue();
        Runnable g = supply(() -> () -> {});
        Runnable h = id(() -> {});
        Function<String, Integer> i = id(id(x -> x.length()));
        id(() -> {}); // error
        List<Supplier<String>> j = List.of(() -> "a", () -> "b");
        List<UnaryOperator<String>> k = Arrays.asList(x -> x.trim(), String::trim);
        Map<String, IntBinaryOperator> l = Map.of("+", (x, y) -> x + y, "max", Math::max);
        people.sort(Comparator.comparing(Person::name).thenComparing(Person::age).reversed());
        people.sort(Comparator.comparing(p -> p.name()));
        people.sort(Comparator.comparing(p -> p.name()).reversed()); // error
        people.sort(Comparator.comparing((Person p) -> p.name()).thenComparingInt(p -> p.age()));
        people.sort(Comparator.<Person, String>comparing(p -> p.name()).thenComparing(p -> p.age()));
        people.sort(Comparator.comparing(Person::name, Comparator.reverseOrder()).thenComparing(Person::rank));
        people.sort(Comparator.comparing(Person::name).thenComparing((x, y) -> x.age() - y.age()));
        people.sort(Comparator.comparing(p -> p)); // error
        people.sort(Comparator.naturalOrder()); // error
        people.sort(Comparator.nullsFirst(Comparator.comparingInt(Person::age)));
        people.sort(Collections.reverseOrder(Comparator.comparingDouble(p -> p.age())));
        new ArrayList<>(counts.entrySet()).sort(Map.Entry.comparingByValue());
        new ArrayList<>(counts.entrySet()).sort(Map.Entry.<String, Integer>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()));
        new ArrayList<>(counts.entrySet()).sort(Map.Entry.comparingByValue().reversed()); // error
        new ArrayList<>(counts.entrySet()).sort(Comparator.comparing(Map.Entry::getValue));
        new ArrayList<>(counts.entrySet()).sort(Comparator.comparing(Map.Entry::getValue).reversed()); // error
        Collections.max(counts.entrySet(), Comparator.comparingInt(Map.Entry::getValue)).getKey().length();
        Collections.min(people, Comparator.comparing(Person::age)).name();
        PriorityQueue<int[]> m = new PriorityQueue<>((x, y) -> x[0] - y[0]);
        PriorityQueue<int[]> n = new PriorityQueue<>(Comparator.comparingInt(x -> x[0]));
        var o = new PriorityQueue<>(Comparator.comparingInt(Person::age)); o.peek().name();
        var p = new PriorityQueue<>((x, y) -> x.age() - y.age()); // error
        Map<String, Integer> q = new TreeMap<>(Comparator.reverseOrder());
        new HashMap<String, List<Integer>>().computeIfAbsent("s", x -> new ArrayList<>()).add(1);
        Optional.of("s").map(String::length).flatMap(x -> Optional.of(x + 1.0)).orElseGet(() -> 2.0).isNaN();
        Optional.of("s").orElseThrow(IllegalStateException::new).length();
        Function.<String>identity().andThen(String::length).compose((Integer x) -> "s" + x).apply(1).intValue();
        Arrays.setAll(new int[1], x -> x * x);
        Arrays.setAll(new String[1], x -> x);
        attempt(() -> "s").length();
        counts.forEach((key, value) -> key.charAt(value));
        missing(x -> x.anything()); // error
    }
}
