// A generic weighted graph: shortest paths, a spanning tree, topological order and all-pairs distances.
import java.util.*;
import java.util.function.BiConsumer;

public class GraphAlgorithms {
    static class Graph<V extends Comparable<V>> {
        class Edge {
            final V from, to;
            final int weight;

            Edge(V from, V to, int weight) {
                this.from = from;
                this.to = to;
                this.weight = weight;
            }

            @Override public String toString() { return from + "-" + to + ":" + weight; }
        }

        private final SortedMap<V, List<Edge>> adjacent = new TreeMap<>();

        void connect(V from, V to, int weight) {
            adjacent.putIfAbsent(to, new ArrayList<>());
            adjacent.computeIfAbsent(from, v -> new ArrayList<>()).add(new Edge(from, to, weight));
        }

        Map<V, Integer> dijkstra(V source) {
            Map<V, Integer> distance = new LinkedHashMap<>();
            PriorityQueue<Map.Entry<V, Integer>> queue = new PriorityQueue<>(Map.Entry.comparingByValue());
            queue.add(new AbstractMap.SimpleEntry<>(source, 0));
            while (!queue.isEmpty()) {
                var nearest = queue.poll();
                if (distance.putIfAbsent(nearest.getKey(), nearest.getValue()) != null) continue;
                for (Edge e : adjacent.get(nearest.getKey())) queue.add(Map.entry(e.to, nearest.getValue() + e.weight));
            }
            return distance;
        }

        List<Edge> kruskal() {
            List<Edge> edges = new ArrayList<>();
            adjacent.values().forEach(edges::addAll);
            edges.sort((a, b) -> a.weight - b.weight);
            UnionFind<V> sets = new UnionFind<>();
            for (Iterator<Edge> it = edges.iterator(); it.hasNext(); ) {
                Edge e = it.next();
                if (!sets.union(e.from, e.to)) it.remove();
            }
            return edges;
        }

        Optional<List<V>> topologicalOrder() {
            Map<V, Integer> incoming = new HashMap<>();
            forEachEdge((from, to) -> incoming.merge(to, 1, Integer::sum));
            TreeSet<V> ready = new TreeSet<>(adjacent.keySet());
            ready.removeAll(incoming.keySet());
            List<V> order = new ArrayList<>();
            while (!ready.isEmpty()) {
                V v = ready.pollFirst();
                order.add(v);
                for (Edge e : adjacent.get(v)) {
                    if (incoming.compute(e.to, (k, n) -> n - 1) == 0) ready.add(e.to);
                }
            }
            return order.size() == adjacent.size() ? Optional.of(order) : Optional.empty();
        }

        void forEachEdge(BiConsumer<? super V, ? super V> action) {
            for (List<Edge> edges : adjacent.values()) for (Edge e : edges) action.accept(e.from, e.to);
        }

        double[][] floydWarshall() {
            List<V> index = List.copyOf(adjacent.keySet());
            int n = index.size();
            double[][] d = new double[n][n];
            for (int i = 0; i < n; i++) {
                Arrays.fill(d[i], Double.POSITIVE_INFINITY);
                d[i][i] = 0;
                for (Edge e : adjacent.get(index.get(i))) d[i][index.indexOf(e.to)] = e.weight;
            }
            for (int k = 0; k < n; k++)
                for (int i = 0; i < n; i++)
                    for (int j = 0; j < n; j++)
                        d[i][j] = Math.min(d[i][j], d[i][k] + d[k][j]);
            return d;
        }
    }

    static class UnionFind<T> {
        private final Map<T, T> parent = new HashMap<>();

        T find(T item) {
            T up = parent.getOrDefault(item, item);
            if (up.equals(item)) return item;
            T root = find(up);
            parent.put(item, root);
            return root;
        }

        boolean union(T a, T b) {
            T rootA = find(a), rootB = find(b);
            parent.put(rootA, rootB);
            return !rootA.equals(rootB);
        }
    }

    public static void main(String[] args) {
        Graph<String> roads = new Graph<>();
        Scanner in = new Scanner("ash birch 7 ash cedar 9 ash fir 14 birch cedar 10 birch doum 15 cedar doum 11 cedar fir 2 doum elm 6 fir elm 9");
        while (in.hasNext()) roads.connect(in.next(), in.next(), in.nextInt());
        System.out.println(roads.dijkstra("ash"));
        List<Graph<String>.Edge> tree = roads.kruskal();
        System.out.println(tree);
        roads.topologicalOrder().ifPresent(System.out::println);
        roads.connect("elm", "birch", 1);
        System.out.println(roads.topologicalOrder().map(Object::toString).orElse("has a cycle"));
        for (double[] row : roads.floydWarshall()) {
            for (double d : row) System.out.print(Double.isInfinite(d) ? "    -" : String.format("%5.0f", d));
            System.out.println();
        }
    }
}
