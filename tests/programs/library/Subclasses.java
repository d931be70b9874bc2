// A program's subclasses of library classes, with members named like the library's hidden ones.
import java.util.*;

public class Subclasses {
    static class Pair {}
    static class Link {}

    static class Registry extends HashMap<String, Integer> {
        int size = -1;

        public Object find(Object key) { return "mine"; }
        public void inserted() { System.out.println("never called"); }
        @Override public Integer put(String key, Integer value) { return super.put(key.toUpperCase(), value); }
    }

    static class Chain extends LinkedList<Link> {
        Link spare = new Link();
    }

    static class Squares extends AbstractMap<Integer, Integer> {
        public Set<Entry<Integer, Integer>> entrySet() {
            Set<Entry<Integer, Integer>> entries = new LinkedHashSet<>();
            for (int i = 1; i <= 3; i++) entries.add(new SimpleEntry<>(i, i * i));
            return entries;
        }
    }

    static class Loaded extends Random {
        @Override protected int next(int bits) { return 5; }
    }

    static class Quiet extends RuntimeException {
        @Override public synchronized Throwable fillInStackTrace() { return this; }
        @Override public String getMessage() { return "hush"; }
    }

    public static void main(String[] args) {
        Registry registry = new Registry();
        registry.put("a", 1);
        registry.putAll(Map.of("b", 2));
        registry.merge("c", 3, Integer::sum);
        System.out.println(registry + " " + registry.size + " " + registry.size() + " " + registry.find("A") + " " + registry.containsKey("A"));

        int size = 3;
        String items = "outer", table = "local";
        List<String> list = new ArrayList<>() {{ add(items + size); }};
        Map<String, Pair> map = new TreeMap<>() {{ put(table, null); }};
        System.out.println(list + " " + map + " " + new Chain().spare.getClass().getName());

        Map<Integer, Integer> squares = new Squares();
        System.out.println(squares + " " + squares.get(2) + " " + squares.keySet() + " " + squares.equals(Map.of(1, 1, 2, 4, 3, 9)));
        System.out.println(new Loaded().nextInt(10) + " " + new Loaded().nextLong() + " " + new Quiet());

        List<Integer> counted = new ArrayList<>() {
            @Override public boolean add(Integer n) { return super.add(n + 100); }
        };
        counted.add(1);
        counted.addAll(List.of(2));
        Collections.addAll(counted, 3);
        System.out.println(counted);

        System.out.println(List.of(List.class, Map.Entry.class, AbstractMap.class, Runnable[].class, squares.getClass()));
    }
}
