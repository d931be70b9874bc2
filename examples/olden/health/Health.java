/**
 * Simulates a health service: a tree of villages whose hospitals treat patients or send them up a level.
 *
 * <p>Options: -l levels, -t time steps, -s seed.
 */
public class Health {
    private static int levels = 6;
    private static int steps = 550;
    private static int seed = 23;

    public static final void main(String args[]) {
        readOptions(args);
        Village capital = Village.create(levels, 0, null, seed);
        for (int i = 0; i < steps; i++) {
            capital.step();
        }

        Totals totals = capital.totals();
        System.out.println("patients " + totals.patients);
        System.out.println("checksum " + totals.time / totals.patients + " " + totals.visits / totals.patients);
    }

    private static final void readOptions(String args[]) {
        int i = 0;
        for (; i + 1 < args.length; i += 2) {
            if (args[i].equals("-l")) levels = new Integer(args[i + 1]).intValue();
            else if (args[i].equals("-t")) steps = new Integer(args[i + 1]).intValue();
            else if (args[i].equals("-s")) seed = new Integer(args[i + 1]).intValue();
            else break;
        }
        if (i < args.length || levels < 1) {
            System.err.println("usage: Health [-l levels] [-t steps] [-s seed]");
            System.exit(2);
        }
    }
}
