import java.util.Enumeration;
import java.util.Random;

/** A point of either field, with the points that it feeds and the points that feed it. */
final class Point {
    private static Random random;

    double value;
    private Point next;
    Point[] targets;
    Point[] sources;
    double[] weights;
    int sourceCount;
    int sourcesFilled;

    static void seed(long seed) {
        random = new Random(seed);
    }

    Point(int degree) {
        value = random.nextDouble();
        targets = new Point[degree];
        next = null;
        sources = null;
        weights = null;
    }

    /** Fresh points, both in the array and linked in its order. */
    static Point[] makeTable(int size, int degree) {
        Point[] table = new Point[size];
        Point previous = new Point(degree);
        table[0] = previous;
        for (int i = 1; i < size; i++) {
            Point current = new Point(degree);
            table[i] = current;
            previous.next = current;
            previous = current;
        }
        return table;
    }

    /** Draws distinct targets from the other field. */
    void chooseTargets(Point[] candidates) {
        for (int filled = 0; filled < targets.length; filled++) {
            int k;
            Point candidate;
            do {
                candidate = candidates[random.nextInt(candidates.length)];
                for (k = 0; k < filled; k++) {
                    if (candidate == targets[k]) break;
                }
            } while (k < filled);
            targets[filled] = candidate;
            candidate.sourceCount++;
        }
    }

    void allocateSources() {
        sources = new Point[sourceCount];
        weights = new double[sourceCount];
    }

    void announceToTargets() {
        for (int i = 0; i < targets.length; i++) {
            Point target = targets[i];
            int slot = target.sourcesFilled++;
            target.sources[slot] = this;
            // Small weights keep the values finite over thousands of steps.
            target.weights[slot] = random.nextDouble() / (16 * targets.length);
        }
    }

    void update() {
        for (int i = 0; i < sourceCount; i++) {
            value -= weights[i] * sources[i].value;
        }
    }

    /** This point and those after it. */
    Enumeration elements() {
        class Cursor implements Enumeration {
            private Point current;

            public Cursor() {
                this.current = Point.this;
            }

            public boolean hasMoreElements() {
                return current != null;
            }

            public Object nextElement() {
                Object result = current;
                current = current.next;
                return result;
            }
        }
        return new Cursor();
    }
}
