package java.util;

import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A hash table of chains that iterates in the JVM's order. That order depends on when the table grows and on where a
 * node joins its chain, which differ between {@code put} and the computing methods; both are kept here.
 */
public class HashMap<K, V> extends NodeMap<K, V> implements Cloneable, java.io.Serializable {
    private static final int DEFAULT_CAPACITY = 16;
    private static final int MAX_CAPACITY = 1 << 30;

    /** A chain is crowded when a node is added to this many. */
    private static final int CROWDED = 8;

    /** A smaller table grows when a chain is crowded. A larger one orders that chain by a {@link BinTree}. */
    private static final int TREE_CAPACITY = 64;

    /** When the table grows, a chain that is left with no more nodes than this loses its tree. */
    private static final int ROOMY = 6;

    private final float loadFactor;

    /** Null until the first node is added. */
    private MapNode<K, V>[] table;

    /** The size above which the table grows; while there is no table, its capacity, or 0 for the default. */
    private int threshold;

    /** The tree of each bin that has one. Null in nearly every map. */
    private BinTree<K, V>[] trees;

    public HashMap() { loadFactor = 0.75f; }
    public HashMap(int capacity) { this(capacity, 0.75f); }

    public HashMap(int capacity, float loadFactor) {
        if (capacity < 0) throw new IllegalArgumentException("Illegal initial capacity: " + capacity);
        if (!(loadFactor > 0)) throw new IllegalArgumentException("Illegal load factor: " + loadFactor);
        this.loadFactor = loadFactor;
        threshold = powerOfTwoFrom(capacity);
    }

    public HashMap(Map<? extends K, ? extends V> other) {
        this();
        copyFrom(other);
    }

    public V get(Object key) {
        MapNode<K, V> node = find(key, spread(key));
        return node == null ? null : node.value;
    }

    public V getOrDefault(Object key, V ifAbsent) {
        MapNode<K, V> node = find(key, spread(key));
        return node == null ? ifAbsent : node.value;
    }

    public boolean containsKey(Object key) { return find(key, spread(key)) != null; }
    public V put(K key, V value) { return store(key, value, true); }
    public V putIfAbsent(K key, V value) { return store(key, value, false); }
    public void putAll(Map<? extends K, ? extends V> other) { copyFrom(other); }

    public V computeIfAbsent(K key, Function<? super K, ? extends V> make) {
        int hash = spread(key);
        MapNode<K, V> node = findToCompute(key, hash);
        if (node != null && node.value != null) {
            accessed(node);
            return node.value;
        }
        int expected = modCount;
        V value = make.apply(key);
        if (modCount != expected) throw Misuse.changed();
        if (value != null) settle(node, hash, key, value);
        return value;
    }

    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> change) {
        int hash = spread(key);
        MapNode<K, V> node = findToCompute(key, hash);
        int expected = modCount;
        V value = change.apply(key, node == null ? null : node.value);
        return settleOrRemove(expected, node, hash, key, value);
    }

    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> combine) {
        if (value == null) throw Misuse.nullElement();
        int hash = spread(key);
        MapNode<K, V> node = findToCompute(key, hash);
        int expected = modCount;
        if (node != null && node.value != null) value = combine.apply(node.value, value);
        return settleOrRemove(expected, node, hash, key, value);
    }

    public void clear() {
        if (size > 0) {
            for (int bin = 0; bin < table.length; bin++) table[bin] = null;
        }
        trees = null;
        size = 0;
        modCount++;
        emptied();
    }

    public Object clone() {
        HashMap<K, V> copy = (HashMap<K, V>) Vm.copyObject(this);
        copy.table = null;
        copy.trees = null;
        copy.threshold = 0;
        copy.size = 0;
        copy.emptied();
        copy.copyFrom(this);
        return copy;
    }

    // LinkedHashMap keeps its order through these five.
    MapNode<K, V> newNode(int hash, K key, V value) { return new MapNode<K, V>(hash, key, value); }
    void accessed(MapNode<K, V> node) {}
    void inserted() {}
    void removed(MapNode<K, V> node) {}
    void emptied() {}

    MapNode<K, V> firstNode() { return size == 0 ? null : firstFrom(0); }

    MapNode<K, V> after(MapNode<K, V> node) {
        return node.next != null ? node.next : firstFrom((node.hash & table.length - 1) + 1);
    }

    final MapNode<K, V> find(Object key) { return find(key, spread(key)); }
    final void unlink(MapNode<K, V> node) { unlink(node, true); }
    final void unlinkInPlace(MapNode<K, V> node) { unlink(node, false); }

    private static int spread(Object key) {
        int hash = key == null ? 0 : key.hashCode();
        return hash ^ hash >>> 16;
    }

    private static int powerOfTwoFrom(int least) {
        return least <= 1 ? 1 : least >= MAX_CAPACITY ? MAX_CAPACITY : 1 << 32 - Vm.leadingZeros(least - 1);
    }

    private boolean hasTree(int bin) { return trees != null && trees[bin] != null; }

    private MapNode<K, V> firstFrom(int bin) {
        MapNode<K, V>[] bins = table;
        for (; bin < bins.length; bin++) {
            if (bins[bin] != null) return bins[bin];
        }
        return null;
    }

    private MapNode<K, V> find(Object key, int hash) {
        MapNode<K, V>[] bins = table;
        if (bins == null) return null;
        int bin = hash & bins.length - 1;
        MapNode<K, V> node = bins[bin];
        if (hasTree(bin)) node = trees[bin].searchStart(node, hash, key);
        while (node != null && !(node.hash == hash && Objects.equals(key, node.key))) node = node.next;
        return node;
    }

    private MapNode<K, V> findToCompute(Object key, int hash) {
        if (table == null || size > threshold) grow();
        return find(key, hash);
    }

    private V store(K key, V value, boolean replaces) {
        if (table == null) grow();
        int hash = spread(key);
        MapNode<K, V> node = find(key, hash);
        if (node == null) {
            link(newNode(hash, key, value), false);
            if (size > threshold) grow();
            inserted();
            return null;
        }
        V old = node.value;
        if (replaces || old == null) node.value = value;
        accessed(node);
        return old;
    }

    private V settleOrRemove(int expected, MapNode<K, V> node, int hash, K key, V value) {
        if (modCount != expected) throw Misuse.changed();
        if (value == null) removeNode(node);
        else settle(node, hash, key, value);
        return value;
    }

    private void settle(MapNode<K, V> node, int hash, K key, V value) {
        if (node == null) {
            link(newNode(hash, key, value), true);
            inserted();
        } else {
            node.value = value;
            accessed(node);
        }
    }

    private void copyFrom(Map<? extends K, ? extends V> other) {
        int count = other.size();
        if (count == 0) return;
        if (table == null) threshold = Vm.max(threshold, powerOfTwoFrom((int) (count / loadFactor + 1)));
        while (table != null && count > threshold) grow();
        for (Map.Entry<K, V> entry : ((Map<K, V>) other).entrySet()) store(entry.getKey(), entry.getValue(), true);
    }

    private void link(MapNode<K, V> node, boolean atFront) {
        int bin = node.hash & table.length - 1;
        size++;
        modCount++;
        MapNode<K, V> last = table[bin];
        if (last == null) {
            table[bin] = node;
        } else if (hasTree(bin)) {
            table[bin] = trees[bin].link(last, node);
        } else {
            int length = 1;
            for (; last.next != null; last = last.next) length++;
            if (atFront) {
                node.next = table[bin];
                table[bin] = node;
            } else {
                last.next = node;
            }
            if (length < (atFront ? CROWDED - 1 : CROWDED)) return;
            if (table.length < TREE_CAPACITY) grow();
            else plantTree(bin);
        }
    }

    private void unlink(MapNode<K, V> node, boolean mayReorder) {
        int bin = node.hash & table.length - 1;
        if (hasTree(bin)) {
            unlinkFromTree(bin, node, mayReorder);
        } else if (table[bin] == node) {
            table[bin] = node.next;
        } else {
            MapNode<K, V> before = table[bin];
            while (before.next != node) before = before.next;
            before.next = node.next;
        }
        node.next = null;
        size--;
        modCount++;
        removed(node);
    }

    private void unlinkFromTree(int bin, MapNode<K, V> node, boolean mayReorder) {
        BinTree<K, V> tree = trees[bin];
        table[bin] = tree.without(table[bin], node);
        if (table[bin] == null || mayReorder && tree.isSparse()) {
            trees[bin] = null;
        } else {
            tree.remove(node.cell);
            if (mayReorder) table[bin] = tree.withRootFirst(table[bin]);
        }
    }

    private void plantTree(int bin) {
        if (trees == null) trees = (BinTree<K, V>[]) new BinTree[table.length];
        trees[bin] = new BinTree<K, V>(table[bin]);
        table[bin] = trees[bin].withRootFirst(table[bin]);
    }

    private void grow() {
        MapNode<K, V>[] old = table;
        int capacity = old != null ? 2 * old.length : threshold > 0 ? threshold : DEFAULT_CAPACITY;
        threshold = old != null && old.length >= DEFAULT_CAPACITY ? 2 * threshold : (int) (capacity * loadFactor);
        if (capacity == MAX_CAPACITY) threshold = 0x7fffffff;
        table = (MapNode<K, V>[]) new MapNode[capacity];
        if (old == null) return;
        for (int bin = 0; bin < old.length; bin++) {
            MapNode<K, V> chain = old[bin];
            old[bin] = null;
            split(chain, bin, old.length);
        }
        if (trees != null) replantTrees(trees);
    }

    /** Deals a chain between its old bin and the one half a table further on, keeping its order. */
    private void split(MapNode<K, V> node, int bin, int half) {
        MapNode<K, V> lastLow = null;
        MapNode<K, V> lastHigh = null;
        while (node != null) {
            MapNode<K, V> rest = node.next;
            node.next = null;
            if ((node.hash & half) == 0) {
                if (lastLow == null) table[bin] = node;
                else lastLow.next = node;
                lastLow = node;
            } else {
                if (lastHigh == null) table[bin + half] = node;
                else lastHigh.next = node;
                lastHigh = node;
            }
            node = rest;
        }
    }

    private void replantTrees(BinTree<K, V>[] old) {
        trees = (BinTree<K, V>[]) new BinTree[table.length];
        for (int bin = 0; bin < table.length; bin++) {
            BinTree<K, V> tree = old[bin & old.length - 1];
            if (tree == null) continue;
            int length = 0;
            for (MapNode<K, V> node = table[bin]; node != null; node = node.next) length++;
            if (length <= ROOMY) continue;
            if (table[bin ^ old.length] == null) trees[bin] = tree;
            else plantTree(bin);
        }
    }
}
