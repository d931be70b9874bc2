// The class and message of the exceptions that the library throws.
import java.util.*;

public class Messages {
    enum Colour { RED, GREEN }

    static void attempt(Runnable action) {
        try {
            action.run();
            System.out.println("no exception");
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) {
        attempt(() -> "abc".charAt(-1));
        attempt(() -> "abc".substring(4));
        attempt(() -> "abc".repeat(-1));
        attempt(() -> new String(new char[2], 1, 2));
        attempt(() -> new StringBuilder("abc").charAt(3));
        attempt(() -> new StringBuilder("abc").setCharAt(3, 'x'));
        attempt(() -> new StringBuilder().deleteCharAt(-1));
        attempt(() -> new StringBuilder("abc").insert(4, "x"));
        attempt(() -> new StringBuilder("abc").delete(2, 1));
        attempt(() -> new StringBuilder("abc").setLength(-1));
        attempt(() -> Integer.parseInt(null));
        attempt(() -> Byte.parseByte("200"));
        attempt(() -> Colour.valueOf("BLUE"));
        attempt(() -> Math.toIntExact(1L << 40));
        attempt(() -> Math.floorMod(1, 0));
        attempt(() -> new Random().nextInt(0));
        attempt(() -> new Random().nextInt(3, 3));
        attempt(() -> System.arraycopy(new int[3], 1, new int[3], 0, 3));
        attempt(() -> System.arraycopy(new String[3], 0, new String[2], -1, 1));
        attempt(() -> System.arraycopy(new int[3], 0, new long[3], 0, 1));
        attempt(() -> Arrays.copyOfRange(new int[3], 2, 1));
        attempt(() -> Arrays.copyOf(new String[3], -1));
        attempt(() -> Arrays.fill(new int[3], 1, 4, 0));
        attempt(() -> Arrays.asList(1, 2).get(2));
        attempt(() -> Arrays.asList(1, 2).add(3));
        attempt(() -> Arrays.asList(1, 2).remove((Integer) 3));
        attempt(() -> new ArrayList<>(-1));
        attempt(() -> new ArrayList<>(List.of(1)).remove(1));
        attempt(() -> new ArrayList<>(List.of(1)).add(2, 0));
        attempt(() -> new ArrayList<>(List.of(1)).subList(0, 2));
        attempt(() -> new LinkedList<>().get(0));
        attempt(() -> new LinkedList<>().getFirst());
        attempt(() -> new Vector<>().get(0));
        attempt(() -> new Stack<>().peek());
        attempt(() -> new ArrayDeque<>().removeLast());
        attempt(() -> new PriorityQueue<>().remove());
        attempt(() -> new TreeSet<>().first());
        attempt(() -> List.of(1).get(1));
        attempt(() -> List.of(1, 2, 3).get(3));
        attempt(() -> List.of(2, 1).sort(null));
        attempt(() -> List.of().clear());
        attempt(() -> Set.of(1, 1));
        attempt(() -> Set.of(1).remove(2));
        attempt(() -> Map.of(1, 2, 1, 3));
        attempt(() -> Map.of(1, 2).put(3, 4));
        attempt(() -> Collections.unmodifiableMap(new HashMap<>(Map.of(1, 2))).entrySet().iterator().next().setValue(3));
        attempt(() -> Collections.max(new ArrayList<Integer>()));
        attempt(() -> Optional.empty().get());
        attempt(() -> Objects.requireNonNull(null, "name"));
        attempt(() -> new BitSet().get(-1));
        attempt(() -> new StringTokenizer(" ").nextToken());
        attempt(() -> new Scanner("x").nextInt());
        attempt(() -> new Scanner("99999999999").nextInt());
        attempt(() -> new Scanner("").nextLine());
        attempt(() -> new RuntimeException("a", null).initCause(null));

        Map<Integer, Integer> map = new HashMap<>(Map.of(1, 1, 2, 2));
        attempt(() -> map.computeIfAbsent(3, k -> map.put(4, 4)));
        attempt(() -> map.keySet().forEach(map::remove));
        List<Integer> one = new LinkedList<>(List.of(1));
        attempt(() -> one.forEach(one::add));
        List<Integer> part = one.subList(0, 1);
        one.add(2);
        attempt(part::size);
    }
}
