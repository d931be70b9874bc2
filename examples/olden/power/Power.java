/**
 * Prices electric power so that what the customers of a network want matches what it costs to supply.
 *
 * <p>Options: -f feeders, -l laterals on each, -b branches on each of those, -c customers on each branch.
 */
public final class Power {
    private static int feeders = 100;
    private static int laterals = 20;
    private static int branches = 5;
    private static int customers = 10;

    public static void main(String args[]) {
        readOptions(args);
        Substation station = new Substation(feeders, laterals, branches, customers);
        int rounds = 0;
        while (true) {
            station.measureLoad();
            rounds++;
            if (station.isBalanced()) break;
            station.adjustPrices();
        }
        System.out.println("rounds " + rounds);
        System.out.println("checksum " + station);
    }

    private static void readOptions(String args[]) {
        int i = 0;
        while (i + 1 < args.length && args[i].startsWith("-")) {
            String option = args[i++];
            int number = new Integer(args[i++]).intValue();
            if (option.equals("-f")) feeders = number;
            else if (option.equals("-l")) laterals = number;
            else if (option.equals("-b")) branches = number;
            else if (option.equals("-c")) customers = number;
            else throw new Error("unknown option " + option);
        }
        if (i < args.length || feeders < 1 || customers < 1) {
            System.err.println("usage: Power [-f feeders] [-l laterals] [-b branches] [-c customers]");
            System.exit(2);
        }
    }
}
