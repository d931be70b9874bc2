// Iteration order of the hash tables under random edits, with keys that crowd a few bins.
import java.util.*;
import java.util.function.IntFunction;

public class HashOrder {
    record Clashing(int id) implements Comparable<Clashing> {
        public int hashCode() { return id % 3; }
        public int compareTo(Clashing other) { return Integer.compare(id, other.id); }
    }

    static <K> void edit(Map<K, Integer> map, K key, Random random, int step) {
        boolean shrinks = step / 150 % 3 == 2;
        switch (shrinks && random.nextInt(4) > 0 ? 0 : random.nextInt(10)) {
            case 0, 1 -> map.remove(key);
            case 2 -> map.merge(key, 1, (a, b) -> a % 4 == 3 ? null : a + b);
            case 3 -> map.computeIfAbsent(key, k -> step);
            case 4 -> map.compute(key, (k, old) -> old == null ? (Integer) step : null);
            case 5 -> map.computeIfPresent(key, (k, old) -> old % 2 == 0 ? null : old + 1);
            case 6 -> map.putIfAbsent(key, step);
            case 7 -> {
                if (step % 10 == 0) map.values().removeIf(value -> value % 5 == 0);
                else map.getOrDefault(key, 0);
            }
            default -> map.put(key, step);
        }
    }

    static <K> int digest(Map<K, Integer> map, IntFunction<K> keys, int range, long seed) {
        Random random = new Random(seed);
        int digest = 0;
        for (int step = 0; step < 900; step++) {
            edit(map, keys.apply(random.nextInt(range)), random, step);
            for (Map.Entry<K, Integer> entry : map.entrySet()) digest = digest * 31 + entry.hashCode() + entry.getValue();
        }
        return digest;
    }

    static <K> void run(String label, IntFunction<K> keys) {
        StringBuilder line = new StringBuilder(label);
        for (int range : new int[] {12, 30, 90, 400}) {
            HashMap<K, Integer> map = new HashMap<>();
            line.append(' ').append(digest(map, keys, range, range));
            line.append(' ').append(new HashMap<>(map).toString().hashCode() + map.clone().toString().hashCode());
        }
        line.append(' ').append(digest(new HashMap<>(3, 2.5f), keys, 100, 1));
        line.append(' ').append(digest(new LinkedHashMap<>(), keys, 60, 2));
        line.append(' ').append(digest(new LinkedHashMap<>(4, 0.75f, true), keys, 60, 3));
        line.append(' ').append(digest(new Hashtable<>(), keys, 200, 4));
        System.out.println(line);
    }

    public static void main(String[] args) {
        run("plain", n -> n * 7919);
        run("one bin", n -> n << 16 | n);
        run("splitting bins", n -> n * 32);
        run("negative", n -> -n * 64);
        run("equal hashes", Clashing::new);
        run("strings", n -> Integer.toBinaryString(n + 512).replace("0", "Aa").replace("1", "BB"));

        Hashtable<String, Integer> table = new Hashtable<>();
        for (String word : "the quick brown fox jumps over a lazy dog again".split(" ")) table.put(word, word.length());
        System.out.println(table + " " + Collections.list(table.keys()) + " " + table.clone());
        table.forEach((word, length) -> System.out.print(word + length));
        System.out.println();

        Map<Integer, String> small = new HashMap<>(Map.of(40, "x"));
        small.putAll(new TreeMap<>(Map.of(5, "a", 9, "b", 18, "c")));
        System.out.println(small + " " + small.equals(new TreeMap<>(small)) + " " + small.hashCode());
        Map<Integer, Integer> recent = new LinkedHashMap<>(8, 0.75f, true) {
            protected boolean removeEldestEntry(Map.Entry<Integer, Integer> eldest) { return size() > 3; }
        };
        for (int n : new int[] {1, 2, 3, 1, 4, 5, 1, 6}) recent.merge(n, 1, Integer::sum);
        System.out.println(recent);
    }
}
