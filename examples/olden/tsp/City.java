import java.util.Random;

/** A city: a node of a tree that divides the map, and later also a member of a doubly linked ring. */
final class City {
    /** How strongly the cities crowd towards the middle of each part of the map. */
    private static final double CROWDING = 12.0;

    private static Random random = new Random(1832);

    private int size;
    private double x;
    private double y;
    private City left;
    private City right;
    private City next;
    private City prev;

    City(int size, double x, double y, City left, City right) {
        this.size = size;
        this.x = x;
        this.y = y;
        this.left = left;
        this.right = right;
        next = null;
        prev = null;
    }

    /** A tree of cities in a rectangle, cut across x and y by turns. */
    static City scatter(int size, boolean cutsX, double minX, double maxX, double minY, double maxY) {
        if (size == 0) return null;
        City left;
        City right;
        double x;
        double y;
        if (cutsX) {
            x = nearMiddle(minX, maxX);
            left = scatter(size / 2, false, minX, x, minY, maxY);
            right = scatter(size / 2, false, x, maxX, minY, maxY);
            y = anywhere(minY, maxY);
        } else {
            y = nearMiddle(minY, maxY);
            left = scatter(size / 2, true, minX, maxX, minY, y);
            right = scatter(size / 2, true, minX, maxX, y, maxY);
            x = anywhere(minX, maxX);
        }
        return new City(size, x, y, left, right);
    }

    private static double anywhere(double min, double max) {
        return min + random.nextDouble() * (max - min);
    }

    private static double nearMiddle(double min, double max) {
        double draw = 2 * random.nextDouble() - 1;
        double offset = -Math.log(1 - Math.abs(draw) * (1 - Math.exp(-CROWDING))) / (2 * CROWDING);
        return min + (draw < 0 ? 0.5 - offset : 0.5 + offset) * (max - min);
    }

    double distance(City other) {
        return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
    }

    /** Threads this subtree into a ring, and returns a member of it. */
    City solve(int directSize) {
        if (size <= directSize) return solveDirectly();
        City leftRing = left.solve(directSize); // expect: parallel
        City rightRing = right.solve(directSize);
        return splice(leftRing, rightRing);
    }

    /** Links the subtree through {@code next}, children first, and returns the start. This city is the end. */
    private City flatten() {
        City leftStart = left != null ? left.flatten() : null;
        City rightStart = right != null ? right.flatten() : null;
        City start = this;
        if (rightStart != null) {
            right.next = this;
            start = rightStart;
        }
        if (leftStart != null) {
            left.next = start;
            start = leftStart;
        }
        next = null;
        return start;
    }

    /** Grows a ring by putting each city beside the member that is closest to it. */
    private City solveDirectly() {
        City ring = flatten();
        City city = ring.next;
        ring.next = ring;
        ring.prev = ring;

        City waiting;
        for (; city != null; city = waiting) {
            waiting = city.next;
            City closest = city.closestIn(ring);
            City before = closest.prev;
            City after = closest.next;
            if (city.distance(before) - closest.distance(before) < city.distance(after) - closest.distance(after)) {
                before.next = city;
                city.prev = before;
                city.next = closest;
                closest.prev = city;
            } else {
                after.prev = city;
                city.next = after;
                city.prev = closest;
                closest.next = city;
            }
        }
        return ring;
    }

    private City closestIn(City ring) {
        City closest = ring;
        double least = distance(ring);
        for (City member = ring.next; member != ring; member = member.next) {
            double length = distance(member);
            if (length < least) {
                least = length;
                closest = member;
            }
        }
        return closest;
    }

    /** The start of the ring's edge where this city would fit best. */
    private City edgeToOpen(City ring) {
        City closest = closestIn(ring);
        double beforeCost = distance(closest.prev) - closest.distance(closest.prev);
        double afterCost = distance(closest.next) - closest.distance(closest.next);
        return beforeCost < afterCost ? closest.prev : closest;
    }

    /** Opens one edge of each ring, and joins the four ends and this city in the cheapest of four ways. */
    private City splice(City a, City b) {
        City endA = edgeToOpen(a);
        City startA = endA.next;
        City endB = edgeToOpen(b);
        City startB = endB.next;

        double viaEnds = distance(endA) + distance(endB) + startA.distance(startB);
        double viaStarts = distance(startA) + distance(startB) + endA.distance(endB);
        double fromA = distance(endA) + distance(startB) + endB.distance(startA);
        double fromB = distance(endB) + distance(startA) + endA.distance(startB);
        boolean passesFromA = fromA <= fromB;
        if (Math.min(viaEnds, viaStarts) < Math.min(fromA, fromB)) {
            startB.reverseRing();
            City swapped = startB;
            startB = endB;
            endB = swapped;
            passesFromA = viaEnds <= viaStarts;
        }

        if (passesFromA) {
            endA.next = this;
            prev = endA;
            next = startB;
            startB.prev = this;
            endB.next = startA;
            startA.prev = endB;
        } else {
            endB.next = this;
            prev = endB;
            next = startA;
            startA.prev = this;
            endA.next = startB;
            startB.prev = endA;
        }
        return this;
    }

    private void reverseRing() {
        if (next == null) return;
        prev.next = null;
        prev = null;
        City behind = this;
        City ahead;
        for (City city = next; city != null; behind = city, city = ahead) {
            ahead = city.next;
            city.next = behind;
            behind.prev = city;
        }
        next = behind;
        behind.prev = this;
    }

    int ringSize() {
        int count = 1;
        for (City city = prev; city != this; city = city.prev) count++;
        return count;
    }

    double ringLength() {
        double length = distance(next);
        for (City city = next; city != this; city = city.next) length += city.distance(city.next);
        return length;
    }
}
