// Compares cache eviction policies on a skewed trace: one from the library, and two written by hand.
import java.util.*;
import java.util.function.Function;
import java.util.function.IntFunction;

public class CachePolicies {
    interface Cache<K, V> {
        V get(K key, Function<? super K, ? extends V> loader);

        Collection<K> keys();
    }

    static class Lru<K, V> extends LinkedHashMap<K, V> implements Cache<K, V> {
        private final int capacity;

        Lru(int capacity) {
            super(16, 0.75f, true);
            this.capacity = capacity;
        }

        @Override protected boolean removeEldestEntry(Map.Entry<K, V> eldest) { return size() > capacity; }

        @Override public V get(K key, Function<? super K, ? extends V> loader) { return computeIfAbsent(key, loader); }

        @Override public Collection<K> keys() { return keySet(); }
    }

    static class Ring<E> extends AbstractList<E> {
        private final E[] slots;
        private int start, size;

        @SuppressWarnings("unchecked")
        Ring(int capacity) { slots = (E[]) new Object[capacity]; }

        E push(E item) {
            E evicted = size == slots.length ? slots[start] : null;
            slots[(start + size) % slots.length] = item;
            if (evicted == null) size++;
            else start = (start + 1) % slots.length;
            return evicted;
        }

        @Override public E get(int index) { return slots[(start + Objects.checkIndex(index, size)) % slots.length]; }

        @Override public int size() { return size; }
    }

    static class Fifo<K, V> implements Cache<K, V> {
        private final Map<K, V> values = new HashMap<>();
        private final Ring<K> order;

        Fifo(int capacity) { order = new Ring<>(capacity); }

        public V get(K key, Function<? super K, ? extends V> loader) {
            if (!values.containsKey(key)) {
                values.remove(order.push(key));
                values.put(key, loader.apply(key));
            }
            return values.get(key);
        }

        public Collection<K> keys() { return order; }
    }

    static class Lfu<K, V> implements Cache<K, V> {
        private static class Slot<V> {
            V value;
            Integer uses = 0;
        }

        private final Map<K, Slot<V>> slots = new HashMap<>();
        private final TreeMap<Integer, LinkedHashSet<K>> byUses = new TreeMap<>();
        private final int capacity;

        Lfu(int capacity) { this.capacity = capacity; }

        private void forget(K key, int uses) {
            byUses.computeIfPresent(uses, (n, keys) -> keys.remove(key) && keys.isEmpty() ? null : keys);
        }

        public V get(K key, Function<? super K, ? extends V> loader) {
            Slot<V> slot = slots.get(key);
            if (slot == null) {
                if (slots.size() >= capacity) {
                    K victim = byUses.firstEntry().getValue().iterator().next();
                    forget(victim, slots.remove(victim).uses);
                }
                slots.put(key, slot = new Slot<>());
                slot.value = loader.apply(key);
            }
            forget(key, slot.uses++);
            byUses.computeIfAbsent(slot.uses, n -> new LinkedHashSet<>()).add(key);
            return slot.value;
        }

        public Collection<K> keys() { return slots.keySet(); }
    }

    static int misses;

    public static void main(String[] args) {
        Map<String, IntFunction<Cache<Integer, String>>> policies = new LinkedHashMap<>();
        policies.put("LRU", Lru::new);
        policies.put("FIFO", Fifo::new);
        policies.put("LFU", Lfu::new);
        for (Map.Entry<String, IntFunction<Cache<Integer, String>>> policy : policies.entrySet()) {
            for (int capacity = 4; capacity <= 64; capacity <<= 2) {
                Cache<Integer, String> cache = policy.getValue().apply(capacity);
                Random random = new Random(77);
                long letters = misses = 0;
                for (int i = 0; i < 3000; i++) {
                    int key = random.nextInt(1 + random.nextInt(1 + random.nextInt(200)));
                    letters += cache.get(key, k -> {
                        misses++;
                        return Integer.toString(k * k, 7);
                    }).length();
                }
                System.out.printf("%-4s %2d: %5.2f%% hits, %d letters %s%n", policy.getKey(), capacity, 100 - misses / 30.0, letters,
                        capacity == 4 ? cache.keys() : cache.keys().size());
            }
        }
    }
}
