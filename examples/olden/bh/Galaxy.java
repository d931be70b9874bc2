import java.util.Enumeration;
import java.util.Random;

/** All the bodies, and the octree over them, which is built anew in each step. */
class Galaxy {
    private Triple corner = new Triple();
    private double side = 4.0;
    private Mass root;
    private Body oldest;
    private Body youngest;

    Galaxy() {
        for (int axis = 0; axis < Triple.AXES; axis++) corner.set(axis, -side / 2);
    }

    /** A Plummer sphere: dense in the middle, and at rest as a whole. */
    void populate(int count) {
        Random random = new Random(1986);
        Triple centre = new Triple();
        Triple drift = new Triple();
        Body head = new Body();
        Body last = head;
        for (int i = 0; i < count; i++) {
            Body body = new Body();
            last.younger = body;
            last = body;
            body.mass = 1.0 / count;

            // The largest of three draws is distributed as a cube root.
            double t = 0.999 * Math.max(random.nextDouble(), Math.max(random.nextDouble(), random.nextDouble()));
            double radius = t / Math.sqrt(1 - t * t);
            pointAnywhere(body.position, 0.6 * radius, random);
            double escapeSpeed = Math.sqrt(2 / Math.sqrt(1 + radius * radius));
            pointAnywhere(body.velocity, 1.3 * random.nextDouble() * escapeSpeed, random);
            centre.add(body.position);
            drift.add(body.velocity);
        }
        oldest = head.younger;

        centre.scale(1.0 / count);
        drift.scale(1.0 / count);
        for (Enumeration e = oldest.towardsYoungest(); e.hasMoreElements(); ) {
            Body body = (Body) e.nextElement();
            body.position.subtract(centre);
            body.velocity.subtract(drift);
            body.older = youngest;
            youngest = body;
        }
    }

    private static void pointAnywhere(Triple vector, double length, Random random) {
        do {
            for (int axis = 0; axis < Triple.AXES; axis++) vector.set(axis, 2 * random.nextDouble() - 1);
        } while (vector.square() > 1.0);
        vector.scale(length / Math.sqrt(vector.square()));
    }

    void advance(int step) {
        root = null;
        buildTree();
        for (Enumeration e = youngest.towardsOldest(); e.hasMoreElements(); ) { // expect: parallel
            Body body = (Body) e.nextElement();
            body.feelGravity(side, root);
        }
        for (Enumeration e = youngest.towardsOldest(); e.hasMoreElements(); ) {
            Body body = (Body) e.nextElement();
            body.move(step == 0);
        }
    }

    private void buildTree() {
        for (Enumeration e = youngest.towardsOldest(); e.hasMoreElements(); ) {
            Body body = (Body) e.nextElement();
            if (body.mass != 0.0) {
                growToHold(body);
                Triple gridPosition = toGrid(body.position);
                if (root == null) root = body;
                else root = root.insert(body, gridPosition, Mass.GRID >> 1, this);
            }
        }
        root.weigh();
    }

    /** Doubles the tree's cube towards the body until it is inside. */
    private void growToHold(Body body) {
        Triple middle = new Triple();
        while (toGrid(body.position) == null) {
            for (int axis = 0; axis < Triple.AXES; axis++) {
                middle.set(axis, corner.get(axis) + 0.5 * side);
                if (body.position.get(axis) < middle.get(axis)) corner.set(axis, corner.get(axis) - side);
            }
            side = 2.0 * side;
            if (root != null) {
                Cube larger = new Cube();
                larger.children[Mass.octant(toGrid(middle), Mass.GRID >> 1)] = root;
                root = larger;
            }
        }
    }

    /** The position in integer coordinates, or null if it is outside the tree's cube. */
    Triple toGrid(Triple position) {
        Triple grid = new Triple();
        for (int axis = 0; axis < Triple.AXES; axis++) {
            double fraction = (position.get(axis) - corner.get(axis)) / side;
            if (fraction < 0.0 || fraction >= 1.0) return null;
            grid.set(axis, Math.floor(Mass.GRID * fraction));
        }
        return grid;
    }

    long checksum() {
        long sum = 0;
        for (Enumeration e = oldest.towardsYoungest(); e.hasMoreElements(); ) {
            Body body = (Body) e.nextElement();
            sum = sum * 31 + Double.doubleToLongBits(body.position.square() + body.potential);
        }
        return sum;
    }
}
