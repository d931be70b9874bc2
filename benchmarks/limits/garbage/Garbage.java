/** Allocates 2 GB of garbage beside 15 MB of live data. A node takes 16 bytes in uma. */
public class Garbage {
    static class Node {
        final Node left, right;

        Node(int depth) {
            left = depth == 0 ? null : new Node(depth - 1);
            right = depth == 0 ? null : new Node(depth - 1);
        }

        int size() { return left == null ? 1 : 1 + left.size() + right.size(); }
    }

    public static void main(String[] args) {
        Node[] live = new Node[15];
        for (int i = 0; i < live.length; i++) live[i] = new Node(15);
        long nodes = 0;
        for (int round = 0; round < 2048; round++) {
            int slot = round % live.length;
            nodes += live[slot].size();
            live[slot] = new Node(15);
        }
        System.out.println(nodes);
    }
}
