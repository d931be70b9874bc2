/**
 * A short round trip through random cities, by dividing the map and splicing the tours of its halves.
 *
 * <p>Options: -c cities, which is rounded up to fill a binary tree, -m maps solved one after another.
 */
public class Tsp {
    /** A part of the map with at most this many cities is solved directly. */
    private static final int DIRECT_SIZE = 150;

    public static void main(String args[]) {
        int cities = 1000000;
        int maps = 1;
        for (int i = 0; i < args.length; i += 2) {
            int number = i + 1 < args.length ? new Integer(args[i + 1]).intValue() : 0;
            if (number > 0 && args[i].equals("-c")) {
                cities = number;
            } else if (number > 0 && args[i].equals("-m")) {
                maps = number;
            } else {
                System.err.println("usage: Tsp [-c cities] [-m maps]");
                System.exit(2);
            }
        }

        for (int i = 0; i < maps; i++) {
            City map = City.scatter(cities, false, 0.0, 1.0, 0.0, 1.0);
            City tour = map.solve(DIRECT_SIZE);
            System.out.println("cities " + tour.ringSize());
            System.out.println("checksum " + Math.round(tour.ringLength() * 1e6));
        }
    }
}
