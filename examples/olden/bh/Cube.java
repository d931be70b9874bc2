/** An inner node of the octree. */
final class Cube extends Mass {
    static final int OCTANTS = 8;

    Mass[] children;

    Cube() {
        children = new Mass[OCTANTS];
    }

    Cube insert(Body body, Triple gridPosition, int level, Galaxy galaxy) {
        int octant = octant(gridPosition, level);
        Mass child = children[octant];
        if (child != null) children[octant] = child.insert(body, gridPosition, level >> 1, galaxy);
        else children[octant] = body;
        return this;
    }

    double weigh() {
        double total = 0.0;
        Triple moment = new Triple();
        Triple part = new Triple();
        for (int i = 0; i < OCTANTS; i++) {
            Mass child = children[i];
            if (child != null) {
                double childMass = child.weigh();
                total += childMass;
                part.setToScaled(child.position, childMass);
                moment.add(part);
            }
        }
        mass = total;
        position = moment;
        position.scale(1 / mass);
        return total;
    }

    Pull walk(double sideSquared, Pull pull) {
        if (isTooClose(sideSquared, pull)) {
            for (int i = 0; i < OCTANTS; i++) {
                Mass child = children[i];
                if (child != null) pull = child.walk(sideSquared / 4.0, pull);
            }
        } else {
            pull = attract(pull);
        }
        return pull;
    }

    private boolean isTooClose(double sideSquared, Pull pull) {
        Triple offset = new Triple();
        offset.setToDifference(position, pull.position);
        return offset.square() < sideSquared;
    }
}
