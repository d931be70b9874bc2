package java.util;

/** The keys of a HashMap whose values are all null. */
public class HashSet<E> extends AbstractSet<E> implements Cloneable, java.io.Serializable {
    private HashMap<E, Object> map;

    public HashSet() { map = new HashMap<E, Object>(); }
    public HashSet(int capacity) { map = new HashMap<E, Object>(capacity); }
    public HashSet(int capacity, float loadFactor) { map = new HashMap<E, Object>(capacity, loadFactor); }

    public HashSet(Collection<? extends E> elements) {
        this(Vm.max((int) (elements.size() / 0.75f) + 1, 16));
        addAll(elements);
    }

    HashSet(HashMap<E, Object> map) { this.map = map; }

    public int size() { return map.size; }
    public boolean contains(Object element) { return map.find(element) != null; }
    public boolean remove(Object element) { return map.removeNode(map.find(element)) != null; }
    public void clear() { map.clear(); }
    public Iterator<E> iterator() { return new MapCursor.OverKeys<E, Object>(map); }

    public boolean add(E element) {
        int before = map.size;
        map.put(element, null);
        return map.size != before;
    }

    public Object clone() {
        HashSet<E> copy = (HashSet<E>) Vm.copyObject(this);
        copy.map = (HashMap<E, Object>) map.clone();
        return copy;
    }
}
