// Trees that are built and rebuilt in the usual ways stay trees.
public class Trees {
    static class Node {
        int key;
        int height = 1;
        int depth;
        Node left;
        Node right;
        Node parent;

        Node(int key) {
            this.key = key;
        }
    }

    static int height(Node node) {
        return node == null ? 0 : node.height;
    }

    static Node measured(Node node) {
        node.height = 1 + Math.max(height(node.left), height(node.right));
        return node;
    }

    static Node rotateRight(Node top) {
        Node rising = top.left;
        Node middle = rising.right;
        rising.right = top;
        top.left = middle;
        measured(top);
        return measured(rising);
    }

    static Node rotateLeft(Node top) {
        Node rising = top.right;
        top.right = rising.left;
        rising.left = measured(top);
        return measured(rising);
    }

    static Node insertBalanced(Node node, int key) {
        if (node == null) return new Node(key);
        if (key < node.key) node.left = insertBalanced(node.left, key);
        else node.right = insertBalanced(node.right, key);
        int lean = height(node.left) - height(node.right);
        if (lean > 1) {
            if (key >= node.left.key) node.left = rotateLeft(node.left);
            return rotateRight(node);
        }
        if (lean < -1) {
            if (key < node.right.key) node.right = rotateRight(node.right);
            return rotateLeft(node);
        }
        return measured(node);
    }

    static Node delete(Node node, int key) {
        if (node == null) return null;
        if (key < node.key) {
            node.left = delete(node.left, key);
        } else if (key > node.key) {
            node.right = delete(node.right, key);
        } else {
            if (node.left == null) return node.right;
            if (node.right == null) return node.left;
            Node least = node.right;
            while (least.left != null) least = least.left;
            node.key = least.key;
            node.right = delete(node.right, least.key);
        }
        return node;
    }

    static Node insertWithParent(Node root, int key) {
        Node fresh = new Node(key);
        Node parent = null;
        for (Node at = root; at != null; at = key < at.key ? at.left : at.right) parent = at;
        fresh.parent = parent;
        if (parent == null) return fresh;
        if (key < parent.key) parent.left = fresh;
        else parent.right = fresh;
        return root;
    }

    static void scale(Node node) {
        if (node == null) return;
        node.key = node.key * 3 + 1;
        scale(node.left); // expect: parallel
        scale(node.right);
    }

    static void shift(Node node) {
        if (node == null) return;
        node.key += 7;
        shift(node.left); // expect: parallel
        shift(node.right);
    }

    static void readsParent(Node node) {
        if (node == null) return;
        node.depth = node.parent == null ? 0 : node.parent.depth + 1;
        readsParent(node.left); // expect: parallel
        readsParent(node.right);
    }

    static void readsSibling(Node node) {
        if (node == null) return;
        if (node.parent != null && node.parent.left != null) node.height += node.parent.left.height;
        readsSibling(node.left); // expect: not-parallel
        readsSibling(node.right);
    }

    // Every parent pointer but one leads to the node's parent.
    static void readsStepParent(Node node) {
        if (node == null) return;
        node.depth += node.parent == null ? 1 : node.parent.depth + 1;
        readsStepParent(node.left); // expect: not-parallel
        readsStepParent(node.right);
    }

    static long checksum(Node node) {
        if (node == null) return 1;
        return (checksum(node.left) * 31 + node.key + node.depth + node.height) * 17 + checksum(node.right); // expect: parallel
    }

    public static void main(String[] args) {
        Node balanced = null;
        for (int i = 0; i < 200; i++) balanced = insertBalanced(balanced, i * 37 % 211);
        scale(balanced);
        for (int i = 0; i < 200; i += 3) balanced = delete(balanced, i * 3 + 1);
        shift(balanced);
        Node linked = null;
        for (int i = 0; i < 200; i++) linked = insertWithParent(linked, (i + 100) * 37 % 211);
        readsParent(linked);
        readsSibling(linked);
        linked.right.left.parent = linked.left.right;
        readsStepParent(linked);
        System.out.println(checksum(balanced) + " " + checksum(linked));
    }
}
