// Objects that move between arrays, lists and collections stay distinct, unless one is put in twice.
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedList;
import java.util.List;
import java.util.Random;

public class Moves {
    static class Item {
        int value;
        Item next;

        Item(int value) {
            this.value = value;
        }

        void work() {
            for (int k = 0; k < 10; k++) value = value * 69069 + k;
        }
    }

    static Item[] fresh(int count) {
        Item[] items = new Item[count];
        for (int i = 0; i < count; i++) items[i] = new Item(i * 37 % 101);
        return items;
    }

    static List<Item> freshList(int count) {
        List<Item> items = new ArrayList<>();
        for (int i = 0; i < count; i++) items.add(new Item(i * 37 % 101));
        return items;
    }

    static int copied() {
        Item[] old = fresh(30);
        Item[] grown = new Item[60];
        for (int i = 0; i < old.length; i++) grown[i] = old[i];
        for (int i = old.length; i < grown.length; i++) grown[i] = new Item(i);
        for (Item item : grown) item.work(); // expect: parallel
        Item[] doubled = new Item[60];
        for (int i = 0; i < doubled.length; i++) doubled[i] = old[i / 2];
        for (Item item : doubled) item.work(); // expect: not-parallel
        Item[] longer = Arrays.copyOf(grown, 60);
        for (Item item : longer.clone()) item.work(); // expect: parallel
        return old[7].value;
    }

    static int filtered() {
        List<Item> odd = new ArrayList<>();
        for (Item item : freshList(50)) {
            if (item.value % 2 == 1) odd.add(item);
        }
        for (Item item : odd) item.work(); // expect: parallel
        List<Item> twice = new ArrayList<>();
        for (int round = 0; round < 2; round++) {
            for (Item item : odd) twice.add(item);
        }
        for (Item item : twice) item.work(); // expect: not-parallel
        List<Item> copy = new ArrayList<>(odd);
        for (Item item : copy) item.work(); // expect: parallel
        return odd.get(3).value;
    }

    static int threaded() {
        Item[] items = fresh(40);
        for (int i = 0; i + 1 < items.length; i++) items[i].next = items[i + 1];
        for (Item item = items[0]; item != null; item = item.next) item.work(); // expect: parallel
        Item[] ring = fresh(40);
        for (int i = 0; i < ring.length; i++) ring[i].next = ring[(i + 1) % ring.length];
        Item at = ring[0];
        for (int step = 0; step < 50; step++, at = at.next) at.work(); // expect: not-parallel
        return items[9].value + ring[3].value;
    }

    static int reordered() {
        List<Item> items = freshList(40);
        Collections.shuffle(items, new Random(5));
        for (Item item : items) item.work(); // expect: not-serial
        items.sort(Comparator.comparingInt(item -> item.value));
        for (Item item : items) item.work(); // expect: not-serial
        items.remove(3);
        items.removeIf(item -> item.value % 5 == 0);
        for (Item item : items) item.work(); // expect: not-serial
        return items.get(2).value;
    }

    static int linked() {
        LinkedList<Item> items = new LinkedList<>();
        for (int i = 0; i < 30; i++) {
            items.addLast(new Item(i));
            items.addFirst(new Item(-i));
        }
        for (Item item : items) item.work(); // expect: parallel
        items.removeFirst();
        items.remove(7);
        for (Item item : items) item.work(); // expect: not-serial
        return items.getLast().value;
    }

    static int halfSwapped() {
        Item[] items = fresh(20);
        Item held = items[3];
        items[3] = items[8];
        items[9] = held;
        for (Item item : items) item.work(); // expect: not-parallel
        return items[8].value;
    }

    public static void main(String[] args) {
        System.out.println(copied() + " " + filtered() + " " + threaded() + " " + reordered() + " " + linked() + " " + halfSwapped());
    }
}
