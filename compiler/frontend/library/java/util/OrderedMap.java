package java.util;

/** All of NavigableMap in terms of a few searches, for TreeMap and for the windows on one. */
abstract class OrderedMap<K, V> extends NodeMap<K, V> implements NavigableMap<K, V> {
    abstract MapNode<K, V> lastNode();

    /** The nearest node that comes after the key, or before it, in this map's order. */
    abstract MapNode<K, V> nearest(K key, boolean isAfter, boolean inclusive);

    /** All of this map, as a window that can be narrowed or turned round. */
    abstract TreeWindow<K, V> window();

    public boolean isEmpty() { return firstNode() == null; }
    public K firstKey() { return present(firstNode()).key; }
    public K lastKey() { return present(lastNode()).key; }
    public K lowerKey(K key) { return keyOf(nearest(key, false, false)); }
    public K floorKey(K key) { return keyOf(nearest(key, false, true)); }
    public K ceilingKey(K key) { return keyOf(nearest(key, true, true)); }
    public K higherKey(K key) { return keyOf(nearest(key, true, false)); }

    public Map.Entry<K, V> firstEntry() { return snapshot(firstNode()); }
    public Map.Entry<K, V> lastEntry() { return snapshot(lastNode()); }
    public Map.Entry<K, V> lowerEntry(K key) { return snapshot(nearest(key, false, false)); }
    public Map.Entry<K, V> floorEntry(K key) { return snapshot(nearest(key, false, true)); }
    public Map.Entry<K, V> ceilingEntry(K key) { return snapshot(nearest(key, true, true)); }
    public Map.Entry<K, V> higherEntry(K key) { return snapshot(nearest(key, true, false)); }
    public Map.Entry<K, V> pollFirstEntry() { return snapshot(removeNode(firstNode())); }
    public Map.Entry<K, V> pollLastEntry() { return snapshot(removeNode(lastNode())); }

    public Set<K> keySet() { return navigableKeySet(); }
    public NavigableSet<K> navigableKeySet() { return new TreeSet<K>((OrderedMap<K, Object>) this, false); }
    public NavigableSet<K> descendingKeySet() { return descendingMap().navigableKeySet(); }
    public NavigableMap<K, V> descendingMap() { return window().reversed(); }
    public SortedMap<K, V> headMap(K to) { return headMap(to, false); }
    public SortedMap<K, V> tailMap(K from) { return tailMap(from, true); }
    public SortedMap<K, V> subMap(K from, K to) { return subMap(from, true, to, false); }
    public NavigableMap<K, V> headMap(K to, boolean inclusive) { return window().cut(to, inclusive, true); }
    public NavigableMap<K, V> tailMap(K from, boolean inclusive) { return window().cut(from, inclusive, false); }

    public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
        TreeWindow<K, V> part = window().cut(from, fromInclusive, false).endingAs(window().cut(to, toInclusive, true));
        if (uma.sort.Order.compare(comparator(), from, to) > 0) throw new IllegalArgumentException("fromKey > toKey");
        return part;
    }

    final K keyOf(MapNode<K, V> node) { return node == null ? null : node.key; }

    private MapNode<K, V> present(MapNode<K, V> node) {
        if (node == null) throw Misuse.exhausted();
        return node;
    }
}
