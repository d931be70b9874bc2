package java.util;

/** The keys of a TreeMap, or of a window on one. */
public class TreeSet<E> extends AbstractSet<E> implements NavigableSet<E>, Cloneable, java.io.Serializable {
    private final OrderedMap<E, Object> map;

    /** False for the key set of a program's own map, which has no value to put. */
    private final boolean allowsAdding;

    public TreeSet() { this(new TreeMap<E, Object>(), true); }
    public TreeSet(Comparator<? super E> order) { this(new TreeMap<E, Object>(order), true); }

    public TreeSet(Collection<? extends E> elements) {
        this();
        addAll(elements);
    }

    public TreeSet(SortedSet<E> elements) {
        this(elements.comparator());
        addAll(elements);
    }

    TreeSet(OrderedMap<E, Object> map, boolean allowsAdding) {
        this.map = map;
        this.allowsAdding = allowsAdding;
    }

    public boolean add(E element) {
        if (!allowsAdding) throw Misuse.unsupported();
        int before = map.owner().size;
        map.put(element, null);
        return map.owner().size != before;
    }

    public int size() { return map.size(); }
    public boolean isEmpty() { return map.isEmpty(); }
    public boolean contains(Object element) { return map.containsKey(element); }
    public boolean remove(Object element) { return map.removeNode(map.find(element)) != null; }
    public void clear() { map.clear(); }
    public Object clone() { return new TreeSet<E>((SortedSet<E>) this); }
    public Iterator<E> iterator() { return new MapCursor.OverKeys<E, Object>(map); }
    public Iterator<E> descendingIterator() { return descendingSet().iterator(); }
    public Comparator<? super E> comparator() { return map.comparator(); }

    public E first() { return map.firstKey(); }
    public E last() { return map.lastKey(); }
    public E lower(E element) { return map.lowerKey(element); }
    public E floor(E element) { return map.floorKey(element); }
    public E ceiling(E element) { return map.ceilingKey(element); }
    public E higher(E element) { return map.higherKey(element); }
    public E pollFirst() { return map.keyOf(map.removeNode(map.firstNode())); }
    public E pollLast() { return map.keyOf(map.removeNode(map.lastNode())); }

    public SortedSet<E> headSet(E to) { return headSet(to, false); }
    public SortedSet<E> tailSet(E from) { return tailSet(from, true); }
    public SortedSet<E> subSet(E from, E to) { return subSet(from, true, to, false); }
    public NavigableSet<E> descendingSet() { return keysOf(map.descendingMap()); }
    public NavigableSet<E> headSet(E to, boolean inclusive) { return keysOf(map.headMap(to, inclusive)); }
    public NavigableSet<E> tailSet(E from, boolean inclusive) { return keysOf(map.tailMap(from, inclusive)); }

    public NavigableSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive) {
        return keysOf(map.subMap(from, fromInclusive, to, toInclusive));
    }

    private NavigableSet<E> keysOf(NavigableMap<E, Object> window) {
        return new TreeSet<E>((OrderedMap<E, Object>) window, allowsAdding);
    }
}
