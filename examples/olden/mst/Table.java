/** A hash table of fixed size, with chained entries, keyed on identity. */
class Table {
    protected Entry buckets[];
    protected int size;

    Table(int size) {
        this.size = size;
        buckets = new Entry[size];
    }

    private int bucketOf(Object key) {
        return (key.hashCode() >> 3) % size;
    }

    Object get(Object key) {
        Entry entry = buckets[bucketOf(key)];
        while (entry != null && entry.key() != key) entry = entry.next();
        if (entry != null) return entry.value();
        return null;
    }

    void put(Object key, Object value) {
        int bucket = bucketOf(key);
        Entry entry = new Entry(key, value, buckets[bucket]);
        buckets[bucket] = entry;
    }
}

class Entry {
    private Object key;
    private Object value;
    private Entry next;

    Entry(Object key, Object value, Entry next) {
        this.key = key;
        this.value = value;
        this.next = next;
    }

    Object key() {
        return key;
    }

    Object value() {
        return value;
    }

    Entry next() {
        return next;
    }
}
