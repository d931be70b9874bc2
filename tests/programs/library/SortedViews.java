// TreeMap and TreeSet under random edits, seen through nested and reversed windows.
import java.util.*;

public class SortedViews {
    static NavigableMap<Integer, Integer> narrow(NavigableMap<Integer, Integer> map, Random random) {
        int a = random.nextInt(60), b = random.nextInt(60);
        return switch (random.nextInt(5)) {
            case 0 -> map.headMap(a, random.nextBoolean());
            case 1 -> map.tailMap(a, random.nextBoolean());
            case 2 -> map.subMap(a, random.nextBoolean(), b, random.nextBoolean());
            case 3 -> map.descendingMap();
            default -> map;
        };
    }

    static Object use(NavigableMap<Integer, Integer> map, Random random) {
        int key = random.nextInt(60);
        return switch (random.nextInt(12)) {
            case 0 -> map.pollFirstEntry();
            case 1 -> map.pollLastEntry();
            case 2 -> map.remove(key);
            case 3 -> Arrays.asList(map.lowerKey(key), map.floorKey(key), map.ceilingEntry(key), map.higherEntry(key));
            case 4 -> map.firstKey() + " " + map.lastKey() + " " + map.size();
            case 5 -> map.descendingKeySet() + " " + map.navigableKeySet().contains(key) + map.isEmpty();
            case 6 -> map.keySet().removeIf(k -> k % 17 == key);
            default -> map.put(key, -key);
        };
    }

    public static void main(String[] args) {
        Random random = new Random(11);
        TreeMap<Integer, Integer> tree = new TreeMap<>();
        int digest = 0;
        for (int step = 1; step <= 6000; step++) {
            String seen;
            try {
                NavigableMap<Integer, Integer> view = narrow(narrow(tree, random), random);
                seen = use(view, random) + " " + view;
            } catch (IllegalArgumentException | NoSuchElementException e) {
                seen = e.toString();
            }
            digest = digest * 31 + seen.hashCode();
            if (step % 500 == 0) System.out.println(digest + " " + tree.size());
        }

        TreeSet<Integer> large = new TreeSet<>();
        for (int i = 0; i < 50000; i++) large.add(i);
        for (int i = 0; i < 60000; i++) large.remove(random.nextInt(50000));
        System.out.println(large.size() + " " + large.hashCode() + " " + large.subSet(100, 130) + " " + large.floor(25000));

        TreeSet<String> words = new TreeSet<>(Comparator.reverseOrder());
        Collections.addAll(words, "pear", "fig", "apple", "kiwi");
        System.out.println(words.headSet("kiwi") + " " + words.descendingSet() + " " + new TreeSet<>(words).pollFirst());
        System.out.println(new PriorityQueue<>(words).peek() + " " + words.descendingIterator().next());
    }
}
