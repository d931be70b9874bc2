package java.util;

import java.util.function.BiConsumer;

/** A map of nodes that can be walked one after another. Its views hold nothing, and are made afresh on each call. */
abstract class NodeMap<K, V> extends AbstractMap<K, V> {
    int size;

    /** Counts changes of structure, so that iterators can notice them. */
    int modCount;

    abstract MapNode<K, V> find(Object key);
    abstract MapNode<K, V> firstNode();
    abstract MapNode<K, V> after(MapNode<K, V> node);
    abstract void unlink(MapNode<K, V> node);

    public abstract void clear();

    /** How an iterator removes a node: the others must keep their order. */
    void unlinkInPlace(MapNode<K, V> node) { unlink(node); }

    /** The map that really holds the nodes. */
    NodeMap<K, V> owner() { return this; }

    public int size() { return size; }
    public boolean containsKey(Object key) { return find(key) != null; }
    public V get(Object key) { return valueOf(find(key)); }
    public V remove(Object key) { return valueOf(removeNode(find(key))); }
    public Set<K> keySet() { return new MapKeys<K, V>(this); }
    public Collection<V> values() { return new MapValues<K, V>(this); }
    public Set<Map.Entry<K, V>> entrySet() { return new MapEntries<K, V>(this); }

    public void forEach(BiConsumer<? super K, ? super V> action) {
        NodeMap<K, V> owner = owner();
        int expected = owner.modCount;
        for (MapNode<K, V> node = firstNode(); node != null; node = after(node)) {
            action.accept(node.key, node.value);
            if (owner.modCount != expected) throw Misuse.changed();
        }
    }

    final MapNode<K, V> removeNode(MapNode<K, V> nodeOrNull) {
        if (nodeOrNull != null) unlink(nodeOrNull);
        return nodeOrNull;
    }

    private V valueOf(MapNode<K, V> node) { return node == null ? null : node.value; }
}
