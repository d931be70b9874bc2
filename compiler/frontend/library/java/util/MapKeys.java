package java.util;

/** The keys of a map. */
final class MapKeys<K, V> extends AbstractSet<K> {
    private final NodeMap<K, V> map;

    MapKeys(NodeMap<K, V> map) { this.map = map; }

    public int size() { return map.size(); }
    public Iterator<K> iterator() { return new MapCursor.OverKeys<K, V>(map); }
    public boolean contains(Object key) { return map.find(key) != null; }
    public boolean remove(Object key) { return map.removeNode(map.find(key)) != null; }
    public void clear() { map.clear(); }
}
