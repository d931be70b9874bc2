package java.util;

/** An entry of one of the library's maps, and a link of a chain. */
class MapNode<K, V> extends Pair<K, V> {
    final int hash;

    /** This node's cell in the {@link BinTree} of a crowded HashMap bin. */
    int cell;

    MapNode<K, V> next;

    MapNode(int hash, K key, V value) {
        super(key, value);
        this.hash = hash;
    }
}
