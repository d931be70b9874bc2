package java.util;

import java.util.function.BiFunction;
import java.util.function.Function;

/** A window on a map through which it cannot be changed. */
final class ReadOnlyMap<K, V> extends AbstractMap<K, V> {
    private final Map<K, V> inner;
    private final boolean rejectsNull;

    ReadOnlyMap(Map<? extends K, ? extends V> inner, boolean rejectsNull) {
        this.inner = (Map<K, V>) Objects.requireNonNull(inner);
        this.rejectsNull = rejectsNull;
    }

    /** The JVM shuffles the order of these maps from run to run. Here it is the order given. */
    static <K, V> Map<K, V> ofPairs(Object... pairs) {
        Map<K, V> map = new LinkedHashMap<K, V>();
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i] == null || pairs[i + 1] == null) throw Misuse.nullElement();
            if (map.put((K) pairs[i], (V) pairs[i + 1]) != null) {
                throw new IllegalArgumentException("duplicate key: " + pairs[i]);
            }
        }
        return new ReadOnlyMap<K, V>(map, true);
    }

    static <K, V> Map<K, V> ofEntries(Object[] entries) {
        Object[] pairs = new Object[2 * entries.length];
        for (int i = 0; i < entries.length; i++) {
            pairs[2 * i] = ((Map.Entry<?, ?>) entries[i]).getKey();
            pairs[2 * i + 1] = ((Map.Entry<?, ?>) entries[i]).getValue();
        }
        return ReadOnlyMap.<K, V>ofPairs(pairs);
    }

    public int size() { return inner.size(); }
    public V get(Object key) { return inner.get(checked(key)); }
    public boolean containsKey(Object key) { return inner.containsKey(checked(key)); }
    public Set<K> keySet() { return new ReadOnlySet<K>(inner.keySet(), rejectsNull); }
    public Collection<V> values() { return new ReadOnlyCollection<V>(inner.values()); }

    public Set<Map.Entry<K, V>> entrySet() {
        return new ReadOnlySet<Map.Entry<K, V>>(inner.entrySet(), rejectsNull) {
            public Iterator<Map.Entry<K, V>> iterator() {
                return new MappedIterator<Map.Entry<K, V>, Map.Entry<K, V>>(super.iterator(), entry -> snapshot(entry));
            }
        };
    }

    public V remove(Object key) { throw Misuse.unsupported(); }
    public void putAll(Map<? extends K, ? extends V> other) { throw Misuse.unsupported(); }
    public V putIfAbsent(K key, V value) { throw Misuse.unsupported(); }
    public V replace(K key, V value) { throw Misuse.unsupported(); }
    public V computeIfAbsent(K key, Function<? super K, ? extends V> make) { throw Misuse.unsupported(); }

    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> change) {
        throw Misuse.unsupported();
    }

    private Object checked(Object key) {
        if (key == null && rejectsNull) throw Misuse.nullElement();
        return key;
    }
}
