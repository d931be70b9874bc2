// A generic balanced tree with an iterator and visitors, checked against TreeSet.
import java.util.*;
import java.util.function.BiFunction;
import java.util.function.Predicate;

public class SearchTrees {
    interface Visitor<T, R> {
        R empty();

        R node(R left, T value, R right);
    }

    static class AvlTree<T extends Comparable<? super T>> implements Iterable<T> {
        private class Node {
            T value;
            Node left, right;
            int height = 1;

            Node(T value) { this.value = value; }

            Node update() {
                height = 1 + Math.max(height(left), height(right));
                return this;
            }
        }

        private Node root;
        private int rotations;

        @SafeVarargs
        static <T extends Comparable<? super T>> AvlTree<T> of(T... values) {
            AvlTree<T> tree = new AvlTree<>();
            for (T value : values) tree.add(value);
            return tree;
        }

        private int height(Node n) { return n == null ? 0 : n.height; }

        private int balance(Node n) { return height(n.left) - height(n.right); }

        private Node rotate(Node n, boolean toRight) {
            rotations++;
            Node top = toRight ? n.left : n.right;
            if (toRight) {
                n.left = top.right;
                top.right = n;
            } else {
                n.right = top.left;
                top.left = n;
            }
            n.update();
            return top.update();
        }

        void add(T value) { root = add(root, value); }

        private Node add(Node n, T value) {
            if (n == null) return new Node(value);
            int order = value.compareTo(n.value);
            if (order < 0) n.left = add(n.left, value);
            else if (order > 0) n.right = add(n.right, value);
            if (balance(n) > 1) {
                if (balance(n.left) < 0) n.left = rotate(n.left, false);
                return rotate(n, true);
            }
            if (balance(n) < -1) {
                if (balance(n.right) > 0) n.right = rotate(n.right, true);
                return rotate(n, false);
            }
            return n.update();
        }

        <R> R accept(Visitor<? super T, R> visitor) { return accept(root, visitor); }

        private <R> R accept(Node n, Visitor<? super T, R> visitor) {
            return n == null ? visitor.empty() : visitor.node(accept(n.left, visitor), n.value, accept(n.right, visitor));
        }

        @Override
        public Iterator<T> iterator() {
            Deque<Node> path = new ArrayDeque<>();
            return new Iterator<T>() {
                { descend(root); }

                private void descend(Node n) {
                    for (; n != null; n = n.left) path.push(n);
                }

                @Override public boolean hasNext() { return !path.isEmpty(); }

                @Override
                public T next() {
                    Node n = path.pop();
                    descend(n.right);
                    return n.value;
                }
            };
        }
    }

    static <T, A> A fold(Iterable<? extends T> items, Predicate<? super T> keep, A start, BiFunction<A, ? super T, A> step) {
        A result = start;
        for (T item : items) if (keep.test(item)) result = step.apply(result, item);
        return result;
    }

    public static void main(String[] args) {
        AvlTree<String> planets = AvlTree.of("Mercury", "Venus", "Earth", "Mars", "Jupiter", "Saturn", "Uranus", "Neptune");
        System.out.println(planets.accept(new Visitor<Object, String>() {
            public String empty() { return ""; }

            public String node(String left, Object value, String right) { return ("(" + left + " " + value + " " + right).trim() + ")"; }
        }));
        Predicate<String> isShort = s -> s.length() <= 5;
        System.out.println(fold(planets, isShort.negate().and(s -> !s.endsWith("s")), "", String::concat));

        AvlTree<Integer> tree = new AvlTree<>();
        TreeSet<Integer> reference = new TreeSet<>();
        Random random = new Random(3);
        for (int i = 0; i < 5000; i++) {
            int n = random.nextInt(20_000);
            tree.add(n);
            reference.add(n);
        }
        List<Integer> walked = new ArrayList<>();
        tree.iterator().forEachRemaining(walked::add);
        System.out.println(walked.equals(new ArrayList<>(reference)) + " height " + tree.root.height + " rotations " + tree.rotations);
        System.out.println(fold(tree, n -> n % 2 == 1, 0L, (sum, n) -> sum + n) + " " + reference.subSet(100, true, 130, true));
    }
}
