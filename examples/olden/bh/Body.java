import java.util.Enumeration;

/** A star: a leaf of the octree, and a member of two lists that run in opposite directions. */
final class Body extends Mass {
    Triple velocity = new Triple();
    Triple acceleration = new Triple();
    Triple newAcceleration = new Triple();
    double potential;
    Body younger;
    Body older;

    Enumeration towardsYoungest() {
        class Forward implements Enumeration {
            private Body current = Body.this;

            public boolean hasMoreElements() {
                return current != null;
            }

            public Object nextElement() {
                Object body = current;
                current = current.younger;
                return body;
            }
        }
        return new Forward();
    }

    Enumeration towardsOldest() {
        class Backward implements Enumeration {
            private Body current = Body.this;

            public boolean hasMoreElements() {
                return current != null;
            }

            public Object nextElement() {
                Object body = current;
                current = current.older;
                return body;
            }
        }
        return new Backward();
    }

    /** Two bodies want one place, so a cube takes it and holds both. */
    Cube insert(Body body, Triple gridPosition, int level, Galaxy galaxy) {
        if (level == 0) throw new Error("two bodies are in the same place");
        Cube cube = new Cube();
        cube.children[octant(galaxy.toGrid(position), level)] = this;
        return cube.insert(body, gridPosition, level, galaxy);
    }

    double weigh() {
        return mass;
    }

    Pull walk(double sideSquared, Pull pull) {
        if (this != pull.subject) pull = attract(pull);
        return pull;
    }

    void feelGravity(double side, Mass root) {
        Pull pull = new Pull(this, position);
        pull = root.walk(side * side, pull);
        potential = pull.potential;
        newAcceleration = pull.acceleration;
    }

    /** A leapfrog step, after correcting the velocity by how much the acceleration has changed. */
    void move(boolean isFirstStep) {
        double half = 0.5 * BarnesHut.TIME_STEP;
        Triple latest = (Triple) newAcceleration.clone();
        Triple change = new Triple();
        if (!isFirstStep) {
            change.setToDifference(latest, acceleration);
            change.scale(half);
            velocity.add(change);
        }
        acceleration = (Triple) latest.clone();

        change.setToScaled(acceleration, half);
        Triple midway = (Triple) velocity.clone();
        midway.add(change);
        Triple destination = (Triple) midway.clone();
        destination.scale(BarnesHut.TIME_STEP);
        destination.add(position);
        position = (Triple) destination.clone();
        midway.add(change);
        velocity = (Triple) midway.clone();
    }
}
