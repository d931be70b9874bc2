/** A node of the octree: one body, or a cube of several. */
abstract class Mass {
    /** The side of the whole tree's cube, in the integer coordinates that choose a node's place. */
    static final int GRID = 1 << 30;

    /** Keeps the force between close bodies finite. */
    private static final double SOFTENING = 0.05;

    double mass;
    Triple position;

    protected Mass() {
        mass = 0.0;
        position = new Triple();
    }

    /** Puts a body below this node, and returns the node that takes this one's place. */
    abstract Cube insert(Body body, Triple gridPosition, int level, Galaxy galaxy);

    /** Finds the centres of mass here and below, and returns the mass. */
    abstract double weigh();

    abstract Pull walk(double sideSquared, Pull pull);

    /** The eighth of a cube at this level that holds the position. */
    static final int octant(Triple gridPosition, int level) {
        int octant = 0;
        for (int axis = 0; axis < Triple.AXES; axis++) {
            if (((int) gridPosition.get(axis) & level) != 0) octant += Cube.OCTANTS >> (axis + 1);
        }
        return octant;
    }

    /** Adds this node's attraction, as if it were a point. */
    final Pull attract(Pull pull) {
        Triple offset = new Triple();
        offset.setToDifference(position, pull.position);
        double distanceSquared = offset.square() + SOFTENING * SOFTENING;
        double potential = mass / Math.sqrt(distanceSquared);
        pull.potential -= potential;
        offset.scale(potential / distanceSquared);
        pull.acceleration.add(offset);
        return pull;
    }

    /** What one body has felt so far on its walk through the tree. */
    protected class Pull {
        Body subject;
        Triple position;
        double potential;
        Triple acceleration;

        Pull(Body subject, Triple position) {
            this.subject = subject;
            this.position = (Triple) position.clone();
            potential = 0.0;
            acceleration = new Triple();
        }
    }
}
