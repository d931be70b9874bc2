// A recursion with a site in every frame goes as deep in parallel as it does serially. The expected
// output is the JVM's with a large stack.
public class DeepTrees {
    static class Node {
        Node left, right;
        int value = 1;
    }

    static int sum(Node node) {
        return node == null ? 0 : node.value + sum(node.left) + sum(node.right); // expect: parallel
    }

    static Node spine(int length, int turnEvery) {
        Node root = null;
        for (int i = 0; i < length; i++) {
            Node node = new Node();
            boolean turnsLeft = i % turnEvery == 0;
            node.left = turnsLeft ? root : new Node();
            node.right = turnsLeft ? new Node() : root;
            root = node;
        }
        return root;
    }

    public static void main(String[] args) {
        for (int turnEvery : new int[] {1, 2, 1 << 30}) System.out.println(sum(spine(400_000, turnEvery)));
    }
}
