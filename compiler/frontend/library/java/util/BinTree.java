package java.util;

/**
 * A red-black tree over the nodes of a crowded HashMap bin. It keeps look-ups quick, and as on the JVM it decides the
 * order of the bin's chain: a new node follows its parent, and the root comes first. It is made of numbered cells, so
 * that the nodes themselves have no link but {@code next}. Cell 0 is the black leaf.
 */
final class BinTree<K, V> {
    // The slots of a cell. A side is LEFT or RIGHT, so `1 - side` is the other.
    private static final int LEFT = 0;
    private static final int RIGHT = 1;
    private static final int PARENT = 2;
    private static final int RED = 3;
    private static final int HASH = 4;
    private static final int BEFORE_IN_CHAIN = 5;
    private static final int SLOTS = 6;

    private int[] cells = new int[16 * SLOTS];
    private MapNode<K, V>[] nodes = (MapNode<K, V>[]) new MapNode[16];
    private int used = SLOTS;
    private int firstFree;
    private int root;

    BinTree(MapNode<K, V> chain) {
        int before = 0;
        for (MapNode<K, V> node = chain; node != null; node = node.next) {
            insert(node);
            cells[node.cell + BEFORE_IN_CHAIN] = before;
            before = node.cell;
        }
    }

    /** Where a walk along the chain should start in order to find the key: at its node, nowhere, or at the start. */
    MapNode<K, V> searchStart(MapNode<K, V> chain, int hash, Object key) {
        int at = root;
        while (at != 0) {
            int order = Integer.compare(hash, cells[at + HASH]);
            if (order == 0) {
                MapNode<K, V> node = nodeAt(at);
                if (Objects.equals(key, node.key)) return node;
                order = naturalOrder(key, node.key);
                if (order == 0) return chain;
            }
            at = cells[at + (order < 0 ? LEFT : RIGHT)];
        }
        return null;
    }

    /** Adds a node to the tree and to the chain, and returns the chain's new start. */
    MapNode<K, V> link(MapNode<K, V> chain, MapNode<K, V> node) {
        MapNode<K, V> parent = nodeAt(insert(node));
        follow(node, parent.next);
        follow(parent, node);
        return withRootFirst(chain);
    }

    /** Takes a node out of the chain alone, and returns the chain's new start. */
    MapNode<K, V> without(MapNode<K, V> chain, MapNode<K, V> node) {
        MapNode<K, V> rest = node.next;
        node.next = null;
        if (node == chain) return rest;
        follow(nodeAt(cells[node.cell + BEFORE_IN_CHAIN]), rest);
        return chain;
    }

    MapNode<K, V> withRootFirst(MapNode<K, V> chain) {
        MapNode<K, V> first = nodeAt(root);
        follow(first, without(chain, first));
        return first;
    }

    /** Whether the JVM would turn the bin back into a plain chain at its next removal. */
    boolean isSparse() {
        int left = cells[root + LEFT];
        return cells[root + RIGHT] == 0 || left == 0 || cells[left + LEFT] == 0;
    }

    private MapNode<K, V> nodeAt(int cell) { return nodes[cell / SLOTS]; }

    private void follow(MapNode<K, V> node, MapNode<K, V> next) {
        node.next = next;
        if (next != null) cells[next.cell + BEFORE_IN_CHAIN] = node.cell;
    }

    /** Zero for keys that have no order. */
    private static int naturalOrder(Object key, Object other) {
        if (!(key instanceof Comparable) || other == null || key.getClass() != other.getClass()) return 0;
        return ((Comparable<Object>) key).compareTo(other);
    }

    /** Where neither natural order nor class tells two keys apart, the JVM's choice varies from run to run. */
    private static int sideOnTie(Object key, Object other) {
        int order = naturalOrder(key, other);
        if (order == 0 && key != null && other != null) {
            order = key.getClass().getName().compareTo(other.getClass().getName());
        }
        return order > 0 ? RIGHT : LEFT;
    }

    /** Gives the node a cell, and returns the cell below which that was first put. */
    private int insert(MapNode<K, V> node) {
        int parent = 0;
        int side = LEFT;
        for (int at = root; at != 0; at = cells[at + side]) {
            parent = at;
            if (node.hash == cells[at + HASH]) side = sideOnTie(node.key, nodeAt(at).key);
            else side = node.hash < cells[at + HASH] ? LEFT : RIGHT;
        }
        int cell = allocate();
        node.cell = cell;
        nodes[cell / SLOTS] = node;
        cells[cell + LEFT] = 0;
        cells[cell + RIGHT] = 0;
        cells[cell + RED] = 1;
        cells[cell + HASH] = node.hash;
        attach(parent, side, cell);
        mendRed(cell);
        return parent;
    }

    private int allocate() {
        int cell = firstFree;
        if (cell != 0) {
            firstFree = cells[cell + PARENT];
            return cell;
        }
        if (used == cells.length) {
            cells = Arrays.copyOf(cells, 2 * cells.length);
            nodes = Arrays.copyOf(nodes, 2 * nodes.length);
        }
        used += SLOTS;
        return used - SLOTS;
    }

    void remove(int cell) {
        // The cell that leaves its place: this one, or its successor if this one has two children.
        int leaver = cell;
        if (cells[cell + LEFT] != 0 && cells[cell + RIGHT] != 0) {
            leaver = cells[cell + RIGHT];
            while (cells[leaver + LEFT] != 0) leaver = cells[leaver + LEFT];
        }
        int parent = cells[leaver + PARENT];
        int side = sideOf(leaver);
        boolean lostBlack = !isRed(leaver);
        attach(parent, side, cells[leaver + LEFT] | cells[leaver + RIGHT]);
        if (leaver != cell) {
            attach(cells[cell + PARENT], sideOf(cell), leaver);
            attach(leaver, LEFT, cells[cell + LEFT]);
            attach(leaver, RIGHT, cells[cell + RIGHT]);
            cells[leaver + RED] = cells[cell + RED];
            if (parent == cell) parent = leaver;
        }
        if (lostBlack) mendBlack(parent, side);
        nodes[cell / SLOTS] = null;
        cells[cell + PARENT] = firstFree;
        firstFree = cell;
    }

    /** Mends a red cell that may have a red parent. */
    private void mendRed(int cell) {
        while (isRed(cells[cell + PARENT])) {
            int parent = cells[cell + PARENT];
            int grandparent = cells[parent + PARENT];
            int side = sideOf(parent);
            int uncle = cells[grandparent + 1 - side];
            cells[grandparent + RED] = 1;
            if (isRed(uncle)) {
                cells[parent + RED] = 0;
                cells[uncle + RED] = 0;
                cell = grandparent;
            } else {
                if (sideOf(cell) != side) rotate(parent, side);
                cells[rotate(grandparent, 1 - side) + RED] = 0;
                break;
            }
        }
        cells[root + RED] = 0;
    }

    /** Mends a subtree whose paths have one black cell too few. */
    private void mendBlack(int parent, int side) {
        int cell = parent == 0 ? root : cells[parent + side];
        while (cell != root && !isRed(cell)) {
            if (isRed(cells[parent + 1 - side])) rotateKeepingColours(parent, side);
            int sibling = cells[parent + 1 - side];
            if (isRed(cells[sibling + LEFT]) || isRed(cells[sibling + RIGHT])) {
                if (!isRed(cells[sibling + 1 - side])) rotateKeepingColours(sibling, 1 - side);
                int top = rotateKeepingColours(parent, side);
                cells[parent + RED] = 0;
                cell = cells[top + 1 - side];
                break;
            }
            cells[sibling + RED] = 1;
            cell = parent;
            parent = cells[cell + PARENT];
            side = sideOf(cell);
        }
        cells[cell + RED] = 0;
    }

    /** A rotation after which the top has the colour that it had before, and the old top is red. */
    private int rotateKeepingColours(int cell, int side) {
        int top = rotate(cell, side);
        cells[top + RED] = cells[cell + RED];
        cells[cell + RED] = 1;
        return top;
    }

    /** Moves a cell down to one side, and returns the child that takes its place. */
    private int rotate(int cell, int side) {
        int top = cells[cell + 1 - side];
        attach(cells[cell + PARENT], sideOf(cell), top);
        attach(cell, 1 - side, cells[top + side]);
        attach(top, side, cell);
        return top;
    }

    private void attach(int parent, int side, int child) {
        if (parent == 0) root = child;
        else cells[parent + side] = child;
        if (child != 0) cells[child + PARENT] = parent;
    }

    private int sideOf(int cell) { return cells[cells[cell + PARENT] + RIGHT] == cell ? RIGHT : LEFT; }
    private boolean isRed(int cell) { return cells[cell + RED] != 0; }
}
