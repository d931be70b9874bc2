package java.util;

import uma.sort.Order;

/** A sorted map: an AVL tree whose nodes are also linked in order, so that iterating is a walk along a list. */
public class TreeMap<K, V> extends OrderedMap<K, V> implements Cloneable, java.io.Serializable {
    static final class Branch<K, V> extends MapNode<K, V> {
        Branch<K, V> previous;
        Branch<K, V> left;
        Branch<K, V> right;
        Branch<K, V> parent;
        int height = 1;

        Branch(K key, V value) { super(0, key, value); }
    }

    private final Comparator<? super K> order;
    private Branch<K, V> root;
    private Branch<K, V> first;
    private Branch<K, V> last;

    public TreeMap() { order = null; }
    public TreeMap(Comparator<? super K> order) { this.order = order; }

    public TreeMap(Map<? extends K, ? extends V> other) {
        order = null;
        putAll(other);
    }

    public TreeMap(SortedMap<K, ? extends V> other) {
        order = other.comparator();
        putAll(other);
    }

    public Comparator<? super K> comparator() { return order; }

    public V put(K key, V value) {
        if (root == null) compare(key, key);
        Branch<K, V> parent = null;
        int side = 0;
        for (Branch<K, V> at = root; at != null; at = side < 0 ? at.left : at.right) {
            side = compare(key, at.key);
            if (side == 0) return at.setValue(value);
            parent = at;
        }
        Branch<K, V> node = new Branch<K, V>(key, value);
        node.parent = parent;
        if (parent == null) {
            root = node;
            thread(null, node, null);
        } else if (side < 0) {
            parent.left = node;
            thread(parent.previous, node, parent);
        } else {
            parent.right = node;
            thread(parent, node, (Branch<K, V>) parent.next);
        }
        rebalanceFrom(parent);
        size++;
        modCount++;
        return null;
    }

    public void clear() {
        root = null;
        first = null;
        last = null;
        size = 0;
        modCount++;
    }

    public Object clone() {
        TreeMap<K, V> copy = (TreeMap<K, V>) Vm.copyObject(this);
        copy.clear();
        copy.putAll(this);
        return copy;
    }

    final int compare(Object a, Object b) { return Order.compare(order, a, b); }
    final MapNode<K, V> firstNode() { return first; }
    final MapNode<K, V> lastNode() { return last; }
    final MapNode<K, V> after(MapNode<K, V> node) { return node.next; }
    final TreeWindow<K, V> window() { return new TreeWindow<K, V>(this, null, null, false); }

    final MapNode<K, V> find(Object key) {
        if (order == null) Order.requireComparable(key);
        Branch<K, V> at = root;
        while (at != null) {
            int side = compare(key, at.key);
            if (side == 0) break;
            at = side < 0 ? at.left : at.right;
        }
        return at;
    }

    final MapNode<K, V> nearest(K key, boolean isAfter, boolean inclusive) {
        Branch<K, V> best = null;
        for (Branch<K, V> at = root; at != null; ) {
            int side = compare(key, at.key);
            if (side == 0 && inclusive) return at;
            boolean qualifies = isAfter ? side < 0 : side > 0;
            if (qualifies) best = at;
            at = qualifies == isAfter ? at.left : at.right;
        }
        return best;
    }

    final void unlink(MapNode<K, V> gone) {
        Branch<K, V> node = (Branch<K, V>) gone;
        Branch<K, V> successor = (Branch<K, V>) node.next;
        join(node.previous, successor);

        // A node with two children hands its place to its successor, which has no left child.
        Branch<K, V> leaver = node.left != null && node.right != null ? successor : node;
        Branch<K, V> shortened = leaver.parent == node ? leaver : leaver.parent;
        replace(leaver, leaver.left != null ? leaver.left : leaver.right);
        if (leaver != node) {
            replace(node, leaver);
            adopt(leaver, node.left, node.right);
            leaver.height = node.height;
        }
        rebalanceFrom(shortened);
        size--;
        modCount++;
    }

    private void thread(Branch<K, V> before, Branch<K, V> node, Branch<K, V> after) {
        join(before, node);
        join(node, after);
    }

    private void join(Branch<K, V> before, Branch<K, V> after) {
        if (before == null) first = after;
        else before.next = after;
        if (after == null) last = before;
        else after.previous = before;
    }

    private void replace(Branch<K, V> node, Branch<K, V> heir) {
        Branch<K, V> parent = node.parent;
        if (parent == null) root = heir;
        else if (parent.left == node) parent.left = heir;
        else parent.right = heir;
        if (heir != null) heir.parent = parent;
    }

    private void adopt(Branch<K, V> node, Branch<K, V> left, Branch<K, V> right) {
        node.left = left;
        node.right = right;
        if (left != null) left.parent = node;
        if (right != null) right.parent = node;
        node.height = 1 + Vm.max(heightOf(left), heightOf(right));
    }

    private int heightOf(Branch<K, V> node) { return node == null ? 0 : node.height; }

    private void rebalanceFrom(Branch<K, V> node) {
        for (; node != null; node = node.parent) {
            int before = node.height;
            int lean = heightOf(node.left) - heightOf(node.right);
            if (lean > 1) {
                if (heightOf(node.left.right) > heightOf(node.left.left)) lift(node.left.right);
                node = lift(node.left);
            } else if (lean < -1) {
                if (heightOf(node.right.left) > heightOf(node.right.right)) lift(node.right.left);
                node = lift(node.right);
            } else {
                node.height = 1 + Vm.max(heightOf(node.left), heightOf(node.right));
            }
            if (node.height == before) return;
        }
    }

    /** Rotates a node above its parent. */
    private Branch<K, V> lift(Branch<K, V> node) {
        Branch<K, V> parent = node.parent;
        replace(parent, node);
        if (parent.left == node) {
            adopt(parent, node.right, parent.right);
            adopt(node, node.left, parent);
        } else {
            adopt(parent, parent.left, node.left);
            adopt(node, parent, node.right);
        }
        return node;
    }
}
