/** Builds and drops many binary trees beside one that stays alive. Argument: the depth of the largest. */
public class ShortLivedTrees {
    static final class Tree {
        final Tree left;
        final Tree right;

        Tree(Tree left, Tree right) {
            this.left = left;
            this.right = right;
        }

        static Tree ofDepth(int depth) {
            if (depth == 0) return new Tree(null, null);
            return new Tree(ofDepth(depth - 1), ofDepth(depth - 1));
        }

        int size() {
            return left == null ? 1 : 1 + left.size() + right.size();
        }
    }

    public static void main(String[] args) {
        int maxDepth = args.length > 0 ? Integer.parseInt(args[0]) : 18;
        Tree lasting = Tree.ofDepth(maxDepth);
        for (int depth = 4; depth <= maxDepth; depth += 4) {
            int count = 1 << (maxDepth - depth + 4);
            long nodes = 0;
            for (int i = 0; i < count; i++) {
                nodes += Tree.ofDepth(depth).size();
            }
            System.out.println(count + " trees of depth " + depth + " had " + nodes + " nodes");
        }
        System.out.println("checksum " + lasting.size());
    }
}
