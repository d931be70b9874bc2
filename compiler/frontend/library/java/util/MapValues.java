package java.util;

/** The values of a map. */
final class MapValues<K, V> extends AbstractCollection<V> {
    private final NodeMap<K, V> map;

    MapValues(NodeMap<K, V> map) { this.map = map; }

    public int size() { return map.size(); }
    public Iterator<V> iterator() { return new MapCursor.OverValues<K, V>(map); }
    public void clear() { map.clear(); }
}
