package java.util;

import uma.sort.Order;

/** Algorithms on collections, and read-only forms of them. */
public final class Collections {
    private Collections() {}

    public static <T extends Comparable<? super T>> void sort(List<T> list) { list.sort(null); }
    public static <T> void sort(List<T> list, Comparator<? super T> order) { list.sort(order); }
    public static <T> Comparator<T> reverseOrder() { return Collections.<T>reverseOrder(null); }
    public static <T> Comparator<T> reverseOrder(Comparator<T> order) { return (a, b) -> Order.compare(order, b, a); }

    public static <T> int binarySearch(List<? extends Comparable<? super T>> list, T key) {
        return Collections.<Object>binarySearch(list, key, null);
    }

    public static <T> int binarySearch(List<? extends T> list, T key, Comparator<? super T> order) {
        return Arrays.search(0, list.size(), index -> Order.compare(order, list.get(index), key));
    }

    public static <T extends Comparable<? super T>> T min(Collection<? extends T> all) {
        return (T) extreme(all, null, false);
    }

    public static <T extends Comparable<? super T>> T max(Collection<? extends T> all) {
        return (T) extreme(all, null, true);
    }

    public static <T> T min(Collection<? extends T> all, Comparator<? super T> order) {
        return (T) extreme(all, order, false);
    }

    public static <T> T max(Collection<? extends T> all, Comparator<? super T> order) {
        return (T) extreme(all, order, true);
    }

    private static Object extreme(Collection<?> all, Comparator<?> order, boolean isMax) {
        Iterator<?> it = all.iterator();
        Object best = it.next();
        while (it.hasNext()) {
            Object element = it.next();
            int side = Order.compare(order, element, best);
            if (isMax ? side > 0 : side < 0) best = element;
        }
        return best;
    }

    public static void swap(List<?> list, int i, int j) {
        List<Object> objects = (List<Object>) list;
        objects.set(i, objects.set(j, objects.get(i)));
    }

    public static void reverse(List<?> list) {
        Object[] items = list.toArray();
        for (int low = 0, high = items.length - 1; low < high; low++, high--) swap(items, low, high);
        rewrite(list, items);
    }

    public static void shuffle(List<?> list) { shuffle(list, new Random()); }

    public static void shuffle(List<?> list, Random random) {
        Object[] items = list.toArray();
        for (int count = items.length; count > 1; count--) swap(items, count - 1, random.nextInt(count));
        rewrite(list, items);
    }

    public static void rotate(List<?> list, int distance) {
        Object[] items = list.toArray();
        Object[] rotated = new Object[items.length];
        for (int i = 0; i < items.length; i++) rotated[Math.floorMod((long) i + distance, items.length)] = items[i];
        rewrite(list, rotated);
    }

    private static void swap(Object[] items, int i, int j) {
        Object kept = items[i];
        items[i] = items[j];
        items[j] = kept;
    }

    /** A single element has nowhere to move, so even a read-only list of one can be rearranged. */
    private static void rewrite(List<?> list, Object[] items) {
        if (items.length > 1) AbstractList.overwrite(list, items);
    }

    public static <T> void fill(List<? super T> list, T value) { ((List<Object>) list).replaceAll(old -> value); }

    public static <T> void copy(List<? super T> target, List<? extends T> source) {
        if (source.size() > target.size()) throw new IndexOutOfBoundsException("Source does not fit in dest");
        AbstractList.overwrite(target, source.toArray());
    }

    public static <T> boolean replaceAll(List<T> list, T old, T fresh) {
        boolean found = list.contains(old);
        if (found) list.replaceAll(element -> Objects.equals(old, element) ? fresh : element);
        return found;
    }

    public static <T> boolean addAll(Collection<? super T> target, T... elements) {
        boolean grew = false;
        for (T element : elements) grew |= target.add(element);
        return grew;
    }

    public static int frequency(Collection<?> all, Object wanted) {
        int count = 0;
        for (Object element : all) {
            if (Objects.equals(wanted, element)) count++;
        }
        return count;
    }

    public static boolean disjoint(Collection<?> a, Collection<?> b) {
        boolean walksB = a instanceof Set || !(b instanceof Set) && a.size() > b.size();
        Collection<?> walked = walksB ? b : a;
        Collection<?> searched = walksB ? a : b;
        for (Object element : walked) {
            if (searched.contains(element)) return false;
        }
        return true;
    }

    public static <T> List<T> emptyList() { return new ArrayView<T>(new Object[0]); }
    public static <T> Set<T> emptySet() { return new ReadOnlySet<T>(new HashSet<T>(), false); }
    public static <K, V> Map<K, V> emptyMap() { return new ReadOnlyMap<K, V>(new HashMap<K, V>(), false); }
    public static <T> Iterator<T> emptyIterator() { return new ArrayIterator<T>(new Object[0]); }

    public static <T> Set<T> singleton(T element) {
        return new ReadOnlySet<T>(new HashSet<T>(singletonList(element)), false);
    }

    public static <T> List<T> singletonList(T element) {
        return new ImmutableList<T>(new Object[] {element}, false) {
            public void sort(Comparator<? super T> order) {}
        };
    }

    public static <K, V> Map<K, V> singletonMap(K key, V value) {
        Map<K, V> map = new HashMap<K, V>();
        map.put(key, value);
        return new ReadOnlyMap<K, V>(map, false);
    }

    public static <T> List<T> nCopies(int count, T element) {
        if (count < 0) throw new IllegalArgumentException("List length = " + count);
        Object[] items = new Object[count];
        Arrays.fill(items, element);
        return new ImmutableList<T>(items, false);
    }

    public static <T> Collection<T> unmodifiableCollection(Collection<? extends T> all) {
        return new ReadOnlyCollection<T>(all);
    }

    public static <T> List<T> unmodifiableList(List<? extends T> list) { return new UnmodifiableList<T>(list); }
    public static <T> Set<T> unmodifiableSet(Set<? extends T> set) { return new ReadOnlySet<T>(set, false); }

    public static <K, V> Map<K, V> unmodifiableMap(Map<? extends K, ? extends V> map) {
        return new ReadOnlyMap<K, V>(map, false);
    }

    public static <T> Enumeration<T> enumeration(Collection<T> all) { return new ReadOnlyIterator<T>(all.iterator()); }

    public static <T> ArrayList<T> list(Enumeration<T> elements) {
        ArrayList<T> list = new ArrayList<T>();
        while (elements.hasMoreElements()) list.add(elements.nextElement());
        return list;
    }
}
