/**
 * Gravity between many bodies, where an octree lets distant groups act as one mass.
 *
 * <p>Options: -b bodies, -s time steps.
 */
public class BarnesHut {
    static final double TIME_STEP = 0.0125;

    private static int bodyCount = 14000;
    private static int steps = 10;

    public static final void main(String args[]) {
        readOptions(args);
        Galaxy galaxy = new Galaxy();
        galaxy.populate(bodyCount);
        for (int step = 0; step < steps; step++) {
            galaxy.advance(step);
        }
        System.out.println("checksum " + galaxy.checksum());
    }

    private static final void readOptions(String args[]) {
        java.util.List<String> unknown = new java.util.ArrayList<String>();
        for (int i = 0; i < args.length; i++) {
            boolean hasValue = i + 1 < args.length;
            if (hasValue && args[i].equals("-b")) bodyCount = new Integer(args[++i]).intValue();
            else if (hasValue && args[i].equals("-s")) steps = new Integer(args[++i]).intValue();
            else unknown.add(args[i]);
        }
        if (!unknown.isEmpty() || bodyCount < 1) {
            System.err.println("usage: BarnesHut [-b bodies] [-s steps]");
            System.exit(2);
        }
    }
}
