// flags: --max-heap 16m
// Objects of all sizes die at random among survivors, through many times the heap's size.
import java.util.Random;

public class Survivors {
    static class Item {
        final int stamp;
        final int[] data;
        final Item[] others;

        Item(int stamp, int length, int fanOut) {
            this.stamp = stamp;
            data = new int[length];
            others = new Item[fanOut];
            for (int i = 0; i < length; i++) {
                if (data[i] != 0) throw new IllegalStateException("fresh memory is not zero");
                data[i] = stamp + i;
            }
        }

        long check() {
            for (int i = 0; i < data.length; i++) {
                if (data[i] != stamp + i) throw new IllegalStateException("item " + stamp + " was overwritten");
            }
            long total = stamp;
            for (Item other : others) total += other.check();
            return total;
        }
    }

    static class Link { Link next; }

    public static void main(String[] args) {
        Link list = null;
        for (int i = 0; i < 50_000; i++) {
            Link link = new Link();
            link.next = list;
            list = link;
        }
        Random random = new Random(5);
        Item[] table = new Item[700];
        long total = 0;
        for (int stamp = 0; stamp < 15_000; stamp++) {
            int length = random.nextInt(1 << random.nextInt(14));
            Item item = new Item(stamp, length, stamp % 997 == 0 ? 1000 : random.nextInt(4));
            for (int i = 0; i < item.others.length; i++) item.others[i] = new Item(i, random.nextInt(5), 0);
            int slot = random.nextInt(table.length);
            if (table[slot] != null) total += table[slot].check();
            table[slot] = item;
        }
        int length = 0;
        for (; list != null; list = list.next) length++;
        System.out.println(total + " " + length);
    }
}
