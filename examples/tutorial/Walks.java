import java.util.Random;

/** Random walks on a line: how many different places does a walker see? The argument is the number of steps. */
public class Walks {
    static class Walker {
        final Random random;
        int placesSeen;

        Walker(Random random) {
            this.random = random;
        }

        void walk(int steps, boolean[] seen) {
            for (int place = 0; place < seen.length; place++) seen[place] = false;
            int place = 0;
            for (int step = 0; step < steps; step++) {
                place = Math.floorMod(place + random.nextInt(3) - 1, seen.length);
                if (!seen[place]) placesSeen++;
                seen[place] = true;
            }
        }
    }

    public static void main(String[] args) {
        int steps = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
        Random random = new Random(1);
        Walker[] walkers = new Walker[1000];
        for (int i = 0; i < walkers.length; i++) walkers[i] = new Walker(random);

        boolean[] seen = new boolean[10000];
        for (Walker walker : walkers) {
            walker.walk(steps, seen);
        }

        long total = 0;
        for (Walker walker : walkers) total += walker.placesSeen;
        System.out.println("places seen on average: " + total / walkers.length);
    }
}
