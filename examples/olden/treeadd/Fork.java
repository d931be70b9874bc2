/** A node of a binary tree. */
class Fork {
    private int value = 0;
    private Fork left = null;
    private Fork right = null;

    /** A full tree with this many levels. */
    Fork(int levels) {
        value = 1;
        if (levels <= 1) {
            if (levels <= 0) throw new RuntimeException("a tree needs at least one level");
            left = null;
            right = null;
        } else {
            left = new Fork(levels - 1); // expect: parallel
            right = new Fork(levels - 1);
        }
    }

    void setValue(int value) {
        this.value = value;
    }

    int sum() {
        int total = value;
        if (left != null) total += left.sum(); // expect: parallel
        if (right != null) total += right.sum();
        return total;
    }
}
