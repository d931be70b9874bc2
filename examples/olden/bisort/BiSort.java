/**
 * Adaptive bitonic sorting of numbers held in a binary tree, first upwards and then downwards.
 *
 * <p>Options: -s how many numbers, which is rounded down to a power of two, -r rounds with fresh numbers.
 */
public class BiSort {
    public static final void main(String args[]) {
        int size = 1 << 20;
        int rounds = 1;
        int i = 0;
        while (i + 1 < args.length && (args[i].equals("-s") || args[i].equals("-r"))) {
            if (args[i++].equals("-s")) size = new Integer(args[i++]).intValue();
            else rounds = new Integer(args[i++]).intValue();
        }
        if (i < args.length || size < 2) {
            System.err.println("usage: BiSort [-s numbers, at least 2] [-r rounds]");
            System.exit(2);
        }

        for (int round = 0; round < rounds; round++) {
            // The tree holds all the numbers but the last, which travels beside it.
            Item tree = Item.createTree(size, 20011 + round);
            int spare = Item.numberFrom(977);

            spare = tree.sort(spare, Item.UP);
            System.out.println("checksum up " + (tree.checksum(0) * 31 + spare));
            spare = tree.sort(spare, Item.DOWN);
            System.out.println("checksum down " + (tree.checksum(0) * 31 + spare));
        }
    }
}
