package java.util;

/** The entries of a map. */
final class MapEntries<K, V> extends AbstractSet<Map.Entry<K, V>> {
    private final NodeMap<K, V> map;

    MapEntries(NodeMap<K, V> map) { this.map = map; }

    public int size() { return map.size(); }
    public Iterator<Map.Entry<K, V>> iterator() { return new MapCursor.OverEntries<K, V>(map); }
    public boolean contains(Object entry) { return nodeFor(entry) != null; }
    public boolean remove(Object entry) { return map.removeNode(nodeFor(entry)) != null; }
    public void clear() { map.clear(); }

    private MapNode<K, V> nodeFor(Object entry) {
        if (!(entry instanceof Map.Entry)) return null;
        MapNode<K, V> node = map.find(((Map.Entry<?, ?>) entry).getKey());
        return node != null && node.equals(entry) ? node : null;
    }
}
