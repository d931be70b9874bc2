/** Sites that are proved parallel, are far too small for threads, and are entered millions of times. */
public class TinySites {
    static class Node {
        Node left, right;
        Node[] children;
        int value = 1;
    }

    static class Cell {
        int value;
        Cell next;
    }

    static int mix(int x, int rounds) {
        for (int k = 0; k < rounds; k++) x = x * 31 + (x >>> 7);
        return x;
    }

    static void scale(int[] values, int by) {
        for (int i = 0; i < values.length; i++) values[i] = values[i] * by + 1;
    }

    static void stir(int[] values, int rounds) {
        for (int i = 0; i < values.length; i++) values[i] = mix(values[i] + 1, rounds);
    }

    static void stir(Cell head, int rounds) {
        for (Cell cell = head; cell != null; cell = cell.next) cell.value = mix(cell.value + 1, rounds);
    }

    static double total(int[] values, int rounds) {
        double sum = 0;
        for (int value : values) sum += mix(value, rounds);
        return sum;
    }

    static int both(int x, int rounds) {
        return mix(x, rounds) + mix(x + 1, rounds);
    }

    static int sum(Node node) {
        int total = node.value;
        if (node.left != null) total += sum(node.left);
        if (node.right != null) total += sum(node.right);
        return total;
    }

    static int count(Node node) {
        int total = node.value;
        for (Node child : node.children) total += count(child);
        return total;
    }

    static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    static Node tree(int depth) {
        Node node = new Node();
        if (depth > 1) {
            node.left = tree(depth - 1);
            node.right = tree(depth - 1);
        }
        return node;
    }

    static Node bush(int depth) {
        Node node = new Node();
        node.children = new Node[depth > 1 ? 3 : 0];
        for (int i = 0; i < node.children.length; i++) node.children[i] = bush(depth - 1);
        return node;
    }

    /** Large enough to look promising, with nothing to share. */
    static Node comb(int length) {
        Node root = null;
        for (int i = 0; i < length; i++) {
            Node node = new Node();
            node.left = root;
            node.right = new Node();
            root = node;
        }
        return root;
    }

    static long run(String kind, int size) {
        int[] values = new int[size];
        Cell list = null;
        for (int i = 0; i < size; i++) {
            Cell cell = new Cell();
            cell.next = list;
            list = cell;
        }
        Node tree = tree(size), bush = bush(size - 1), comb = comb(1000 * size);
        long result = 0;
        switch (kind) {
            case "array" -> { for (int t = 0; t < 300_000_000; t++) scale(values, t); }
            case "nest" -> { for (int t = 0; t < 100_000_000; t++) stir(values, size); }
            case "list" -> { for (int t = 0; t < 100_000_000; t++) stir(list, size); }
            case "ordered" -> { for (int t = 0; t < 100_000_000; t++) values[0] += (int) total(values, size) & 7; }
            case "calls" -> { for (int t = 0; t < 200_000_000; t++) result = both((int) result, size); }
            case "tree" -> { for (int t = 0; t < 75_000_000; t++) tree.value = sum(tree); }
            case "children" -> { for (int t = 0; t < 60_000_000; t++) bush.value = count(bush); }
            case "fibonacci" -> { for (int t = 0; t < 60_000_000; t++) result += fibonacci(5 + (int) (result & 1)); }
            case "comb" -> { for (int t = 0; t < 50_000; t++) comb.value = sum(comb); }
            default -> throw new IllegalArgumentException(kind);
        }
        return result + values[0] + list.value + tree.value + bush.value + comb.value;
    }

    public static void main(String[] args) {
        System.out.println(run(args[0], args.length > 1 ? Integer.parseInt(args[1]) : 4));
    }
}
