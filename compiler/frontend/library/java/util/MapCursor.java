package java.util;

/** A cursor on the nodes of a map, which ends on null. A subclass says which part of each node it gives. */
abstract class MapCursor<K, V, E> implements Iterator<E> {
    static final class OverKeys<K, V> extends MapCursor<K, V, K> {
        OverKeys(NodeMap<K, V> map) { super(map); }

        public K next() { return advance().key; }
    }

    static final class OverValues<K, V> extends MapCursor<K, V, V> {
        OverValues(NodeMap<K, V> map) { super(map); }

        public V next() { return advance().value; }
    }

    static final class OverEntries<K, V> extends MapCursor<K, V, Map.Entry<K, V>> {
        OverEntries(NodeMap<K, V> map) { super(map); }

        public Map.Entry<K, V> next() { return advance(); }
    }

    private final NodeMap<K, V> map;
    private final NodeMap<K, V> owner;
    private MapNode<K, V> next;
    private MapNode<K, V> current;
    private int expected;

    MapCursor(NodeMap<K, V> map) {
        this.map = map;
        owner = map.owner();
        next = map.firstNode();
        expected = owner.modCount;
    }

    public final boolean hasNext() { return next != null; }

    final MapNode<K, V> advance() {
        if (owner.modCount != expected) throw Misuse.changed();
        MapNode<K, V> node = next;
        if (node == null) throw Misuse.exhausted();
        current = node;
        next = map.after(node);
        return node;
    }

    public final void remove() {
        if (current == null) throw Misuse.noCurrent();
        if (owner.modCount != expected) throw Misuse.changed();
        owner.unlinkInPlace(current);
        current = null;
        expected = owner.modCount;
    }
}
