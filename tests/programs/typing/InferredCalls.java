// Generic code in which most types are left to inference.
import java.util.*;
import java.util.function.*;

public class InferredCalls {
    record Pair<A, B>(A first, B second) {
        <C> Pair<A, C> mapSecond(Function<? super B, ? extends C> change) {
            return new Pair<>(first, change.apply(second));
        }
    }

    sealed interface Result<T> {
        record Value<T>(T value) implements Result<T> {}

        record Problem<T>(String message) implements Result<T> {}

        default <U> Result<U> then(Function<? super T, Result<U>> next) {
            return this instanceof Value<T> known ? next.apply(known.value()) : new Problem<>("skipped");
        }
    }

    interface Risky<T, X extends Exception> {
        T get() throws X;
    }

    static <T> Result<T> guard(Risky<? extends T, ?> risky) {
        try {
            return new Result.Value<>(risky.get());
        } catch (Exception e) {
            return new Result.Problem<>(e.getMessage());
        }
    }

    static <T, R, C extends Collection<R>> C collect(Iterable<? extends T> items, Function<T, R> change, Supplier<C> make) {
        C collected = make.get();
        for (T item : items) {
            collected.add(change.apply(item));
        }
        return collected;
    }

    static <K, V> Map<K, List<V>> group(Collection<V> values, Function<? super V, K> key) {
        Map<K, List<V>> groups = new LinkedHashMap<>();
        values.forEach(value -> groups.computeIfAbsent(key.apply(value), unused -> new ArrayList<>()).add(value));
        return groups;
    }

    static <T, A> A fold(List<T> items, A start, BiFunction<A, ? super T, A> step) {
        return items.isEmpty() ? start : fold(items.subList(1, items.size()), step.apply(start, items.get(0)), step);
    }

    static <T extends Comparable<? super T>> Pair<T, T> range(Collection<? extends T> items) {
        return new Pair<>(Collections.min(items), Collections.max(items));
    }

    static String run(Runnable action) { return "action"; }

    static <T> String run(Supplier<T> source) { return "source " + source.get(); }

    public static void main(String[] args) {
        List<String> words = new ArrayList<>(List.of("pear", "fig", "apple", "plum", "kiwi"));
        words.sort(Comparator.comparing(String::length).reversed().thenComparing(word -> word.charAt(1)));
        System.out.println(words + " " + range(words).mapSecond(String::length));
        var lengths = collect(words, String::length, TreeSet::new);
        System.out.println(lengths.first() + lengths.last());
        var groups = group(words, word -> switch (word.length()) {
            case 3 -> "short";
            case 4 -> { yield word.startsWith("p") ? 4 : 4.5; }
            default -> 'L';
        });
        System.out.println(groups);
        int total = fold(words, 0, (sum, word) -> sum + word.length());
        double mean = fold(List.of(1, 2.5), 0.0, (sum, item) -> sum + item.doubleValue() / 2);
        System.out.println(total + " " + mean);
        System.out.println(guard(() -> Integer.parseInt("12")).then(n -> guard(() -> List.of(n, n * n))));
        System.out.println(guard(() -> { throw new Exception("broken"); }));
        System.out.println(run(() -> words.size()) + ", " + run(() -> { words.size(); }) + ", " + run(words::isEmpty));
        Map<String, BinaryOperator<Long>> table = Map.of("add", Long::sum, "max", Math::max, "sub", (a, b) -> a - b);
        for (var entry : new TreeMap<>(table).entrySet()) {
            System.out.println(entry.getKey() + " " + entry.getValue().apply(7L, 3L));
        }
        IntFunction<int[][]> grid = int[][]::new;
        BiFunction<String, Integer, String> format = String::format;
        Function<Integer, Function<Integer, Pair<Integer, Long>>> curried = a -> b -> new Pair<>(a, (long) b);
        System.out.println(grid.apply(2).length + format.apply("<%d>", 5) + curried.apply(1).apply(2));
    }
}
