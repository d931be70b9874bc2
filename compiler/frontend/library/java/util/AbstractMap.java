package java.util;

/** What any map can do, given its set of entries. */
public abstract class AbstractMap<K, V> implements Map<K, V> {
    /** A key and a value that can be replaced, outside any map. */
    public static class SimpleEntry<K, V> extends Pair<K, V> {
        public SimpleEntry(K key, V value) { super(key, value); }
        public SimpleEntry(Map.Entry<? extends K, ? extends V> entry) { super(entry.getKey(), entry.getValue()); }
    }

    /** A key and a value, outside any map. */
    public static class SimpleImmutableEntry<K, V> extends Pair<K, V> {
        public SimpleImmutableEntry(K key, V value) { super(key, value); }

        public SimpleImmutableEntry(Map.Entry<? extends K, ? extends V> entry) {
            super(entry.getKey(), entry.getValue());
        }

        public V setValue(V value) { throw Misuse.unsupported(); }
    }

    protected AbstractMap() {}

    public abstract Set<Map.Entry<K, V>> entrySet();

    public int size() { return entrySet().size(); }
    public boolean isEmpty() { return size() == 0; }
    public boolean containsKey(Object key) { return entryFor(key) != null; }
    public boolean containsValue(Object value) { return values().contains(value); }
    public V put(K key, V value) { throw Misuse.unsupported(); }
    public void clear() { entrySet().clear(); }
    public int hashCode() { return entrySet().hashCode(); }

    public V get(Object key) {
        Map.Entry<K, V> entry = entryFor(key);
        return entry == null ? null : entry.getValue();
    }

    public V remove(Object key) {
        V old = get(key);
        keySet().remove(key);
        return old;
    }

    public void putAll(Map<? extends K, ? extends V> other) {
        for (Map.Entry<K, V> entry : ((Map<K, V>) other).entrySet()) put(entry.getKey(), entry.getValue());
    }

    public Set<K> keySet() {
        return new AbstractSet<K>() {
            public int size() { return AbstractMap.this.size(); }

            public Iterator<K> iterator() {
                return new MappedIterator<Map.Entry<K, V>, K>(entrySet().iterator(), e -> e.getKey());
            }

        };
    }

    public Collection<V> values() {
        return new AbstractCollection<V>() {
            public int size() { return AbstractMap.this.size(); }

            public Iterator<V> iterator() {
                return new MappedIterator<Map.Entry<K, V>, V>(entrySet().iterator(), e -> e.getValue());
            }

        };
    }

    public boolean equals(Object other) {
        return other == this || other instanceof Map && ((Map<?, ?>) other).entrySet().equals(entrySet());
    }

    public String toString() {
        StringBuilder text = new StringBuilder("{");
        String before = "";
        for (Map.Entry<K, V> entry : entrySet()) {
            text.append(before).append(describe(entry.getKey())).append('=').append(describe(entry.getValue()));
            before = ", ";
        }
        return text.append('}').toString();
    }

    private String describe(Object part) { return part == this ? "(this Map)" : Strings.of(part); }

    private Map.Entry<K, V> entryFor(Object key) {
        for (Map.Entry<K, V> entry : entrySet()) {
            if (Objects.equals(key, entry.getKey())) return entry;
        }
        return null;
    }

    static <K, V> V putOrRemove(Map<K, V> map, K key, V value) {
        if (value == null) map.remove(key);
        else map.put(key, value);
        return value;
    }

    static <K, V> Map.Entry<K, V> snapshot(Map.Entry<K, V> entry) {
        return entry == null ? null : new SimpleImmutableEntry<K, V>(entry.getKey(), entry.getValue());
    }
}
