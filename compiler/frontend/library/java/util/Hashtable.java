package java.util;

import java.util.function.BiConsumer;

/** The older hash table, without nulls. As on the JVM, it iterates from its last bin to its first. */
public class Hashtable<K, V> extends NodeMap<K, V> implements Cloneable, java.io.Serializable {
    private final float loadFactor;
    private MapNode<K, V>[] table;

    public Hashtable() { this(11); }
    public Hashtable(int capacity) { this(capacity, 0.75f); }

    public Hashtable(int capacity, float loadFactor) {
        if (capacity < 0) throw new IllegalArgumentException("Illegal Capacity: " + capacity);
        if (!(loadFactor > 0)) throw new IllegalArgumentException("Illegal Load: " + loadFactor);
        this.loadFactor = loadFactor;
        table = (MapNode<K, V>[]) new MapNode[Vm.max(capacity, 1)];
    }

    public Hashtable(Map<? extends K, ? extends V> other) {
        this(Vm.max(2 * other.size(), 11));
        putAll(other);
    }

    public boolean contains(Object value) { return containsValue(Objects.requireNonNull(value)); }
    public Enumeration<K> keys() { return new Walk<K>(true); }
    public Enumeration<V> elements() { return new Walk<V>(false); }

    public V put(K key, V value) {
        if (value == null) throw Misuse.nullElement();
        MapNode<K, V> node = find(key);
        if (node != null) return node.setValue(value);
        if (size >= (int) (table.length * loadFactor)) grow();
        push(new MapNode<K, V>(hash(key), key, value));
        size++;
        modCount++;
        return null;
    }

    /** Unlike the iterators, this goes from the first bin to the last. */
    public void forEach(BiConsumer<? super K, ? super V> action) {
        int expected = modCount;
        for (MapNode<K, V> chain : table) {
            for (MapNode<K, V> node = chain; node != null; node = node.next) {
                action.accept(node.key, node.value);
                if (modCount != expected) throw Misuse.changed();
            }
        }
    }

    public void clear() {
        table = (MapNode<K, V>[]) new MapNode[table.length];
        size = 0;
        modCount++;
    }

    public Object clone() {
        Hashtable<K, V> copy = (Hashtable<K, V>) Vm.copyObject(this);
        copy.table = (MapNode<K, V>[]) new MapNode[table.length];
        MapNode<K, V> last = null;
        for (MapNode<K, V> node = firstNode(); node != null; node = after(node)) {
            MapNode<K, V> twin = new MapNode<K, V>(node.hash, node.key, node.value);
            if (copy.table[binOf(node)] == null) copy.push(twin);
            else last.next = twin;
            last = twin;
        }
        return copy;
    }

    final MapNode<K, V> firstNode() { return firstBelow(table.length); }
    final MapNode<K, V> after(MapNode<K, V> node) { return node.next != null ? node.next : firstBelow(binOf(node)); }

    final MapNode<K, V> find(Object key) {
        int hash = hash(key);
        MapNode<K, V> node = table[hash % table.length];
        while (node != null && !(node.hash == hash && node.key.equals(key))) node = node.next;
        return node;
    }

    /** The node keeps its link, so that an enumeration that stands on it can go on. */
    final void unlink(MapNode<K, V> node) {
        MapNode<K, V> before = table[binOf(node)];
        if (before == node) {
            table[binOf(node)] = node.next;
        } else {
            while (before.next != node) before = before.next;
            before.next = node.next;
        }
        size--;
        modCount++;
    }

    private static int hash(Object key) { return key.hashCode() & 0x7fffffff; }
    private int binOf(MapNode<K, V> node) { return node.hash % table.length; }

    private MapNode<K, V> firstBelow(int bin) {
        while (--bin >= 0) {
            if (table[bin] != null) return table[bin];
        }
        return null;
    }

    private void push(MapNode<K, V> node) {
        int bin = binOf(node);
        node.next = table[bin];
        table[bin] = node;
    }

    private void grow() {
        MapNode<K, V>[] old = table;
        table = (MapNode<K, V>[]) new MapNode[2 * old.length + 1];
        for (int bin = old.length - 1; bin >= 0; bin--) {
            while (old[bin] != null) {
                MapNode<K, V> node = old[bin];
                old[bin] = node.next;
                push(node);
            }
        }
    }

    /** Unlike an iterator, this does not mind changes to the table. */
    private final class Walk<E> implements Enumeration<E> {
        private final boolean givesKeys;
        private MapNode<K, V> next = firstNode();

        Walk(boolean givesKeys) { this.givesKeys = givesKeys; }

        public boolean hasMoreElements() { return next != null; }

        public E nextElement() {
            MapNode<K, V> node = next;
            if (node == null) throw Misuse.exhausted();
            next = after(node);
            return givesKeys ? (E) node.key : (E) node.value;
        }
    }
}
