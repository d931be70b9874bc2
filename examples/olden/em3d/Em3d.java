/**
 * Electromagnetic waves in three dimensions, as a bipartite graph of electric and magnetic field points.
 *
 * <p>Options: -n points on each side, -d neighbours of each point, -i iterations, -t time on stderr.
 */
public class Em3d {
    private static int pointCount = 2000;
    private static int degree = 200;
    private static int iterations = 1000;
    private static boolean showTime = false;

    public static final void main(String args[]) {
        readOptions(args);
        Mesh mesh = Mesh.create(pointCount, degree);

        long start = System.nanoTime();
        for (int i = 0; i < iterations; i++) {
            mesh.advance();
        }
        long end = System.nanoTime();

        System.out.println("checksum " + mesh.checksum());
        if (showTime) System.err.println("compute " + (end - start) / 1000 + " us");
    }

    private static final void readOptions(String args[]) {
        int i = 0;
        while (i < args.length && args[i].startsWith("-")) {
            String option = args[i++];
            if (option.equals("-t")) {
                showTime = true;
            } else if (i == args.length) {
                throw new Error(option + " needs a number");
            } else if (option.equals("-n")) {
                pointCount = new Integer(args[i++]).intValue();
            } else if (option.equals("-d")) {
                degree = new Integer(args[i++]).intValue();
            } else if (option.equals("-i")) {
                iterations = new Integer(args[i++]).intValue();
            } else {
                usage();
            }
        }
        if (i < args.length || degree < 1 || degree > pointCount) usage();
    }

    private static final void usage() {
        System.err.println("usage: Em3d [-n points] [-d degree, at most the points] [-i iterations] [-t]");
        System.exit(2);
    }
}
