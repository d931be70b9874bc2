/**
 * A short round trip through random cities, by dividing the map and splicing the tours of its halves.
 *
 * <p>Option: -c cities, which is rounded up to fill a binary tree.
 */
public class Tsp {
    /** A part of the map with at most this many cities is solved directly. */
    private static final int DIRECT_SIZE = 150;

    public static void main(String args[]) {
        int cities = 1000000;
        if (args.length == 2 && args[0].equals("-c")) cities = new Integer(args[1]).intValue();
        else if (args.length != 0) cities = 0;
        if (cities < 1) {
            System.err.println("usage: Tsp [-c cities]");
            System.exit(2);
        }

        City map = City.scatter(cities, false, 0.0, 1.0, 0.0, 1.0);
        City tour = map.solve(DIRECT_SIZE);
        System.out.println("cities " + tour.ringSize());
        System.out.println("checksum " + Math.round(tour.ringLength() * 1e6));
    }
}
