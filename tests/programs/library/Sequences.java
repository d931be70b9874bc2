// Lists, deques and heaps under random edits, and the sorts.
import java.util.*;

public class Sequences {
    static Object edit(List<Integer> list, Random random) {
        int value = random.nextInt(30);
        int at = random.nextInt(list.size() + 1);
        switch (random.nextInt(12)) {
            case 0: list.add(at, value); return at;
            case 1: return at < list.size() ? list.remove(at) : null;
            case 2: return list.remove((Integer) value);
            case 3: return list.addAll(at, List.of(value, value + 1, 7));
            case 4: return list.removeIf(n -> n == value);
            case 5: return list.indexOf(value) + " " + list.lastIndexOf(value);
            case 6: return edit(list.subList(at / 2, at), random);
            case 7: list.subList(at / 2, at).sort(null); return at;
            case 8: Collections.rotate(list, value - 15); return list.retainAll(list.subList(0, list.size()).size() > 40 ? Set.of(1, 2, 3) : new HashSet<>(list));
            case 9: return walk(list.listIterator(at), random);
            default: return list.add(value);
        }
    }

    static String walk(ListIterator<Integer> cursor, Random random) {
        String seen = "";
        for (int i = 0; i < 6; i++) {
            try {
                switch (random.nextInt(5)) {
                    case 0 -> seen += cursor.next();
                    case 1 -> seen += cursor.previous();
                    case 2 -> cursor.remove();
                    case 3 -> cursor.set(i);
                    default -> cursor.add(i);
                }
            } catch (NoSuchElementException | IllegalStateException e) {
                seen += e.getClass().getSimpleName();
            }
            seen += cursor.nextIndex();
        }
        return seen;
    }

    static Object edit(Queue<Integer> queue, Random random) {
        int value = random.nextInt(50);
        switch (random.nextInt(9)) {
            case 0: return queue.poll();
            case 1: return queue.remove(value);
            case 2: return queue.removeIf(n -> n == value);
            case 3:
                String seen = "";
                boolean goesBack = queue instanceof Deque && value % 2 == 0;
                for (Iterator<Integer> it = goesBack ? ((Deque<Integer>) queue).descendingIterator() : queue.iterator(); it.hasNext(); ) {
                    int n = it.next();
                    seen += n;
                    if (n % 23 == value % 23) it.remove();
                }
                return seen;
            case 4: return queue instanceof Deque<Integer> deque ? deque.offerFirst(value) + " " + deque.removeLastOccurrence(9) : queue.peek();
            default: return queue.offer(value);
        }
    }

    public static void main(String[] args) {
        for (List<Integer> list : List.<List<Integer>>of(new ArrayList<>(), new LinkedList<>(), new Vector<>())) {
            Random random = new Random(3);
            int digest = 0;
            for (int i = 0; i < 2000; i++) digest = digest * 31 + (edit(list, random) + " " + list).hashCode();
            System.out.println(digest + " " + list.size());
        }
        for (Queue<Integer> queue : List.<Queue<Integer>>of(new ArrayDeque<>(), new LinkedList<>(), new PriorityQueue<>(),
                new PriorityQueue<>(Comparator.comparingInt(n -> n / 10)))) {
            Random random = new Random(4);
            int digest = 0;
            for (int i = 0; i < 2000; i++) digest = digest * 31 + (edit(queue, random) + " " + queue).hashCode();
            System.out.println(digest + " " + queue.size());
        }

        Random random = new Random(5);
        for (int size : new int[] {0, 1, 2, 31, 32, 33, 64, 65, 97, 1000, 4099}) {
            int[] ints = new int[size];
            long[] longs = new long[size];
            double[] doubles = new double[size];
            Integer[] boxes = new Integer[size];
            Arrays.setAll(ints, i -> random.nextInt() >> i % 32);
            Arrays.setAll(longs, i -> random.nextLong());
            Arrays.setAll(doubles, i -> (random.nextInt(9) - 4.0) / (random.nextInt(9) - 4));
            Arrays.setAll(boxes, i -> random.nextInt(1000));
            Arrays.sort(ints);
            Arrays.sort(longs, size / 4, size);
            Arrays.sort(doubles);
            Arrays.sort(boxes, size / 8, size, Comparator.comparing(n -> n % 10));
            System.out.println(Arrays.hashCode(ints) + " " + Arrays.hashCode(longs) + " " + Arrays.hashCode(doubles)
                    + " " + Arrays.hashCode(boxes) + " " + Arrays.binarySearch(ints, 0));
        }
    }
}
