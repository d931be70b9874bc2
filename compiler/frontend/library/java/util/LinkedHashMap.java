package java.util;

/** A HashMap whose nodes are also linked in the order of insertion, or of last access. */
public class LinkedHashMap<K, V> extends HashMap<K, V> {
    private static final class Linked<K, V> extends MapNode<K, V> {
        Linked<K, V> older;
        Linked<K, V> newer;

        Linked(int hash, K key, V value) { super(hash, key, value); }
    }

    /**
     * An interface rather than a flag: in a program that never asks for access order it has no instances, and the
     * analyses see that look-ups write nothing.
     */
    private interface AccessOrder<K, V> {
        void promote(LinkedHashMap<K, V> map, Linked<K, V> node);
    }

    private Linked<K, V> oldest;
    private Linked<K, V> newest;
    private AccessOrder<K, V> accessOrder;

    public LinkedHashMap() {}
    public LinkedHashMap(int capacity) { super(capacity); }
    public LinkedHashMap(int capacity, float loadFactor) { super(capacity, loadFactor); }
    public LinkedHashMap(Map<? extends K, ? extends V> other) { super(other); }

    public LinkedHashMap(int capacity, float loadFactor, boolean ordersByAccess) {
        super(capacity, loadFactor);
        if (ordersByAccess) accessOrder = (map, node) -> map.promote(node);
    }

    public V get(Object key) { return lookUp(key, null); }
    public V getOrDefault(Object key, V ifAbsent) { return lookUp(key, ifAbsent); }

    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) { return false; }

    MapNode<K, V> firstNode() { return oldest; }
    MapNode<K, V> after(MapNode<K, V> node) { return ((Linked<K, V>) node).newer; }

    MapNode<K, V> newNode(int hash, K key, V value) {
        Linked<K, V> node = new Linked<K, V>(hash, key, value);
        append(node);
        return node;
    }

    void accessed(MapNode<K, V> node) {
        if (accessOrder != null) accessOrder.promote(this, (Linked<K, V>) node);
    }

    void inserted() {
        Linked<K, V> eldest = oldest;
        if (removeEldestEntry(eldest)) removeNode(find(eldest.key));
    }

    void removed(MapNode<K, V> gone) {
        Linked<K, V> node = (Linked<K, V>) gone;
        if (node.older == null) oldest = node.newer;
        else node.older.newer = node.newer;
        if (node.newer == null) newest = node.older;
        else node.newer.older = node.older;
        node.older = null;
        node.newer = null;
    }

    void emptied() {
        oldest = null;
        newest = null;
    }

    private V lookUp(Object key, V ifAbsent) {
        MapNode<K, V> node = find(key);
        if (node == null) return ifAbsent;
        accessed(node);
        return node.value;
    }

    private void append(Linked<K, V> node) {
        node.older = newest;
        if (newest == null) oldest = node;
        else newest.newer = node;
        newest = node;
    }

    private void promote(Linked<K, V> node) {
        if (node == newest) return;
        removed(node);
        append(node);
        modCount++;
    }
}
