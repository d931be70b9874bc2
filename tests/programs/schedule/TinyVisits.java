// Serial loops around tiny sites go on in their plain copies, and must leave them in every way.
public class TinyVisits {
    static class Tree {
        Tree left, right;
        int value;
    }

    static Tree tree(int depth) {
        Tree tree = new Tree();
        if (depth > 0) {
            tree.left = tree(depth - 1);
            tree.right = tree(depth - 1);
        }
        return tree;
    }

    static int sum(Tree tree) {
        return tree == null ? 0 : tree.value + sum(tree.left) + sum(tree.right);
    }

    static void stir(int[] values, int by, int rounds) {
        for (int i = 0; i < values.length; i++) {
            for (int k = 0; k < rounds; k++) values[i] = values[i] * 31 + 1000 / by;
        }
    }

    static long search(int[] values, int last) {
        long seen = 0;
        for (int t = 1; ; t++) {
            stir(values, t, 2);
            seen += values[1];
            if (t == last) return seen;
        }
    }

    public static void main(String[] args) {
        int[] small = new int[3], large = new int[2000];
        Tree tree = tree(2);
        double mean = 0;
        int t = 0, caught = 0;
        rounds:
        for (int round = 1; round < 200; round++) {
            for (t = 0; t < 150; t++) {
                tree.value = sum(tree) + small[0] + t;
                mean = mean * 0.5 + tree.value;
                stir(round % 97 == 0 && t == 140 ? large : small, round, 3);
                if (t == 147 && round % 3 == 0) continue rounds;
                if (t == 149 && round == 196) break rounds;
            }
        }
        for (int u = -300; u < 300; u++) {
            try {
                small[0] += sum(tree) / (u % 200);
            } catch (ArithmeticException e) {
                caught += u + 1;
            }
        }
        System.out.println(t + " " + mean + " " + caught + " " + small[0] + " " + large[1999]);
        System.out.println(search(small, 5000));
    }
}
