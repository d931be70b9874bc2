package java.util;

/** A map with a slot for each constant of an enum. Its iterators do not mind changes. */
public class EnumMap<K extends Enum<K>, V> extends NodeMap<K, V> implements Cloneable, java.io.Serializable {
    /** Indexed by ordinal, and grown on demand. A node's hash is its ordinal. */
    private MapNode<K, V>[] slots = (MapNode<K, V>[]) new MapNode[8];

    public EnumMap(Class<K> type) {}

    public EnumMap(Map<K, ? extends V> other) {
        if (other.isEmpty() && !(other instanceof EnumMap)) {
            throw new IllegalArgumentException("Specified map is empty");
        }
        putAll(other);
    }

    public V put(K key, V value) {
        int ordinal = key.ordinal();
        if (ordinal >= slots.length) slots = Arrays.copyOf(slots, 2 * ordinal);
        if (slots[ordinal] != null) return slots[ordinal].setValue(value);
        slots[ordinal] = new MapNode<K, V>(ordinal, key, value);
        size++;
        return null;
    }

    public void clear() {
        slots = (MapNode<K, V>[]) new MapNode[slots.length];
        size = 0;
    }

    public EnumMap<K, V> clone() { return new EnumMap<K, V>(this); }

    final MapNode<K, V> firstNode() { return firstFrom(0); }
    final MapNode<K, V> after(MapNode<K, V> node) { return firstFrom(node.hash + 1); }

    final MapNode<K, V> find(Object key) {
        if (!(key instanceof Enum)) return null;
        int ordinal = ((Enum<?>) key).ordinal();
        MapNode<K, V> node = ordinal < slots.length ? slots[ordinal] : null;
        return node != null && node.key == key ? node : null;
    }

    final void unlink(MapNode<K, V> node) {
        if (slots[node.hash] != null) size--;
        slots[node.hash] = null;
    }

    private MapNode<K, V> firstFrom(int ordinal) {
        while (ordinal < slots.length && slots[ordinal] == null) ordinal++;
        return ordinal < slots.length ? slots[ordinal] : null;
    }
}
