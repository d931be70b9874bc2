package java.util;

/** The part of a TreeMap between two bounds, in rising or falling order. */
final class TreeWindow<K, V> extends OrderedMap<K, V> {
    static final class Bound<K> {
        final K key;
        final boolean inclusive;

        Bound(K key, boolean inclusive) {
            this.key = key;
            this.inclusive = inclusive;
        }
    }

    private final TreeMap<K, V> tree;

    // In the tree's order, whichever way the window runs. Null means no bound.
    private final Bound<K> low;
    private final Bound<K> high;
    private final boolean falls;

    TreeWindow(TreeMap<K, V> tree, Bound<K> low, Bound<K> high, boolean falls) {
        this.tree = tree;
        this.low = low;
        this.high = high;
        this.falls = falls;
    }

    TreeWindow<K, V> reversed() { return new TreeWindow<K, V>(tree, low, high, !falls); }

    /** This window with a new end, or a new start. */
    TreeWindow<K, V> cut(K key, boolean inclusive, boolean isEnd) {
        tree.compare(key, key);
        if (isBeyond(key, true, !inclusive) || isBeyond(key, false, !inclusive)) {
            throw new IllegalArgumentException((isEnd ? "toKey" : "fromKey") + " out of range");
        }
        Bound<K> bound = new Bound<K>(key, inclusive);
        boolean isHigh = isEnd != falls;
        return new TreeWindow<K, V>(tree, isHigh ? low : bound, isHigh ? bound : high, falls);
    }

    TreeWindow<K, V> endingAs(TreeWindow<K, V> other) {
        return new TreeWindow<K, V>(tree, falls ? other.low : low, falls ? high : other.high, falls);
    }

    public Comparator<? super K> comparator() {
        Comparator<K> order = (Comparator<K>) tree.comparator();
        return falls ? Collections.reverseOrder(order) : order;
    }

    public int size() {
        if (low == null && high == null) return tree.size;
        int count = 0;
        for (MapNode<K, V> node = firstNode(); node != null; node = after(node)) count++;
        return count;
    }

    public V put(K key, V value) {
        if (!spans(key)) throw new IllegalArgumentException("key out of range");
        return tree.put(key, value);
    }

    public void clear() {
        for (MapNode<K, V> node = firstNode(); node != null; node = firstNode()) tree.unlink(node);
    }

    NodeMap<K, V> owner() { return tree; }
    TreeWindow<K, V> window() { return this; }
    MapNode<K, V> find(Object key) { return spans(key) ? tree.find(key) : null; }
    MapNode<K, V> firstNode() { return extreme(falls); }
    MapNode<K, V> lastNode() { return extreme(!falls); }
    void unlink(MapNode<K, V> node) { tree.unlink(node); }

    MapNode<K, V> after(MapNode<K, V> node) {
        return unlessBeyond(falls ? ((TreeMap.Branch<K, V>) node).previous : node.next, !falls);
    }

    MapNode<K, V> nearest(K key, boolean isAfter, boolean inclusive) {
        boolean upwards = isAfter != falls;
        if (isBeyond(key, !upwards, false)) return extreme(!upwards);
        return unlessBeyond(tree.nearest(key, upwards, inclusive), upwards);
    }

    private MapNode<K, V> extreme(boolean isHigh) {
        Bound<K> bound = isHigh ? high : low;
        if (bound != null) return unlessBeyond(tree.nearest(bound.key, !isHigh, bound.inclusive), !isHigh);
        return unlessBeyond(isHigh ? tree.lastNode() : tree.firstNode(), !isHigh);
    }

    private boolean spans(Object key) { return !isBeyond(key, true, false) && !isBeyond(key, false, false); }

    private MapNode<K, V> unlessBeyond(MapNode<K, V> node, boolean isHigh) {
        return node == null || isBeyond(node.key, isHigh, false) ? null : node;
    }

    private boolean isBeyond(Object key, boolean isHigh, boolean mayTouch) {
        Bound<K> bound = isHigh ? high : low;
        if (bound == null) return false;
        int side = tree.compare(key, bound.key);
        return side == 0 ? !bound.inclusive && !mayTouch : side > 0 == isHigh;
    }
}
