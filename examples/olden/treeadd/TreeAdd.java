import java.io.*;

/**
 * Builds a balanced binary tree and adds up its values.
 *
 * <p>Options: -l levels, -t trees built one after another, -s sums of each tree.
 */
public class TreeAdd {
    private static int levels = 21;
    private static int trees = 4;
    private static int sums = 20;

    public static void main(String[] args) {
        readOptions(args);
        long checksum = 0;
        for (int t = 0; t < trees; t++) {
            Fork root = new Fork(levels);
            for (int s = 0; s < sums; s++) {
                // A new value each time, so that no sum can be reused.
                root.setValue(t + s);
                checksum = checksum * 31 + root.sum();
            }
        }
        System.out.println("checksum " + checksum);
    }

    private static void readOptions(String[] args) {
        for (int i = 0; i < args.length; i += 2) {
            if (i + 1 == args.length) usage();
            int number = new Integer(args[i + 1]).intValue();
            if (args[i].equals("-l")) levels = number;
            else if (args[i].equals("-t")) trees = number;
            else if (args[i].equals("-s")) sums = number;
            else usage();
        }
    }

    private static void usage() {
        System.err.println("usage: TreeAdd [-l levels] [-t trees] [-s sums]");
        System.exit(2);
    }
}
