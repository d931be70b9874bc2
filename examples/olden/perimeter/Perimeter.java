/**
 * The perimeter of a ring drawn in a square image that is stored as a quadtree.
 *
 * <p>Options: -l levels of the tree, -r times that the perimeter is measured.
 */
public class Perimeter {
    private static int levels = 17;
    private static int repeats = 3;

    public static void main(String args[]) {
        readOptions(args);
        int side = 1 << levels;
        Region.outerRadius = side * 0.45;
        Region.innerRadius = side * 0.25;
        Region image = Region.create(side, -side / 2, -side / 2, null, Corner.SOUTH_EAST);

        long checksum = 0;
        for (int i = 0; i < repeats; i++) {
            checksum = checksum * 31 + image.perimeter(side);
        }
        System.out.println("leaves " + image.countLeaves());
        System.out.println("checksum " + checksum);
    }

    private static void readOptions(String args[]) {
        boolean understood = args.length % 2 == 0;
        for (int i = 0; understood && i < args.length; i += 2) {
            if (args[i].equals("-l")) levels = new Integer(args[i + 1]).intValue();
            else if (args[i].equals("-r")) repeats = new Integer(args[i + 1]).intValue();
            else understood = false;
        }
        if (!understood || levels < 1 || levels > 28) {
            System.err.println("usage: Perimeter [-l levels, 1 to 28] [-r repeats]");
            System.exit(2);
        }
    }
}
