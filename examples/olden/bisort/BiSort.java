/**
 * Adaptive bitonic sorting of numbers held in a binary tree, first upwards and then downwards.
 *
 * <p>Option: -s how many numbers, which is rounded down to a power of two.
 */
public class BiSort {
    public static final void main(String args[]) {
        int size = 1 << 20;
        if (args.length > 0) size = args.length == 2 && args[0].equals("-s") ? new Integer(args[1]).intValue() : 0;
        if (size < 2) {
            System.err.println("usage: BiSort [-s numbers, at least 2]");
            System.exit(2);
        }

        // The tree holds all the numbers but the last, which travels beside it.
        Item tree = Item.createTree(size, 20011);
        int spare = Item.numberFrom(977);

        spare = tree.sort(spare, Item.UP);
        System.out.println("checksum up " + (tree.checksum(0) * 31 + spare));
        spare = tree.sort(spare, Item.DOWN);
        System.out.println("checksum down " + (tree.checksum(0) * 31 + spare));
    }
}
