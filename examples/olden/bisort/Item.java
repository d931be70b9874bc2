/** A node of a full binary tree, which stands for the sequence of its values in order. */
class Item {
    static final boolean UP = false;
    static final boolean DOWN = true;

    private static final int RANGE = 1000000;

    private int value;
    private Item left;
    private Item right;

    Item(int value) {
        this.value = value;
        left = right = null;
    }

    static Item createTree(int size, int seed) {
        if (size > 1) {
            seed = nextSeed(seed);
            Item item = new Item(numberFrom(seed));
            item.left = createTree(size / 2, seed);
            item.right = createTree(size / 2, skipSeeds(seed, size + 1));
            return item;
        } else {
            return null;
        }
    }

    /** Sorts the tree's values followed by the spare one, and returns the new last value. */
    int sort(int spare, boolean direction) {
        if (left == null) {
            if ((value > spare) ^ direction) {
                int kept = spare;
                spare = value;
                value = kept;
            }
        } else {
            int middle = value;
            value = left.sort(middle, direction); // expect: parallel
            boolean opposite = !direction;
            spare = right.sort(spare, opposite);
            spare = merge(spare, direction);
        }
        return spare;
    }

    /** Sorts a sequence that rises and then falls, or a rotation of one. */
    int merge(int spare, boolean direction) {
        Item low = left;
        Item high = right;
        boolean exchangesEnds = (value > spare) ^ direction;
        if (exchangesEnds) {
            int kept = value;
            value = spare;
            spare = kept;
        }

        // A binary search for the place where the halves cross, exchanging whole subtrees on the way.
        while (low != null) {
            Item lowLeft = low.left;
            Item lowRight = low.right;
            Item highLeft = high.left;
            Item highRight = high.right;
            boolean exchangesHere = (low.value > high.value) ^ direction;
            if (exchangesEnds) {
                if (exchangesHere) {
                    low.swapValueAndRight(high);
                    low = lowLeft;
                    high = highLeft;
                } else {
                    low = lowRight;
                    high = highRight;
                }
            } else if (exchangesHere) {
                low.swapValueAndLeft(high);
                low = lowRight;
                high = highRight;
            } else {
                low = lowLeft;
                high = highLeft;
            }
        }

        if (left != null) {
            value = left.merge(value, direction); // expect: parallel
            spare = right.merge(spare, direction);
        }
        return spare;
    }

    void swapValueAndRight(Item other) {
        int otherValue = other.value;
        Item otherRight = other.right;
        other.value = value;
        other.right = right;
        value = otherValue;
        right = otherRight;
    }

    void swapValueAndLeft(Item other) {
        int otherValue = other.value;
        Item otherLeft = other.left;
        other.value = value;
        other.left = left;
        value = otherValue;
        left = otherLeft;
    }

    long checksum(long sum) {
        if (left != null) sum = left.checksum(sum);
        sum = sum * 31 + value;
        if (right != null) sum = right.checksum(sum);
        return sum;
    }

    static int numberFrom(int seed) {
        return (seed >>> 4) % RANGE;
    }

    private static int nextSeed(int seed) {
        return seed * 1664525 + 1013904223;
    }

    private static int skipSeeds(int seed, int count) {
        for (; count != 0; count--) seed = nextSeed(seed);
        return seed;
    }
}
