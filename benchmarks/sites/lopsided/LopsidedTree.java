/**
 * Sums a tree with one addition a node. Arguments: the nodes, the percentage of each subtree that
 * lies to the left, and how many sums. It prints the median time of a sum on standard error.
 */
public class LopsidedTree {
    static class Node {
        Node left, right;
        int value;
    }

    static Node build(int size, int percentLeft) {
        if (size == 0) return null;
        Node node = new Node();
        int left = (int) ((size - 1L) * percentLeft / 100);
        node.value = size;
        node.left = build(left, percentLeft);
        node.right = build(size - 1 - left, percentLeft);
        return node;
    }

    static int sum(Node node) {
        int total = node.value;
        if (node.left != null) total += sum(node.left);
        if (node.right != null) total += sum(node.right);
        return total;
    }

    public static void main(String[] args) {
        Node root = build(Integer.parseInt(args[0]), Integer.parseInt(args[1]));
        long[] times = new long[Integer.parseInt(args[2])];
        for (int i = 0; i < times.length; i++) {
            long start = System.nanoTime();
            root.value = sum(root);
            times[i] = System.nanoTime() - start;
        }
        java.util.Arrays.sort(times);
        System.out.println(root.value);
        System.err.println(times[times.length / 2]);
    }
}
