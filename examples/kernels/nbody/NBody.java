import java.util.Random;

/** Gravity between every pair of bodies, with small immutable vectors. Arguments: bodies, and time steps. */
public class NBody {
    static final double TIME_STEP = 0.001;
    static final double SOFTENING = 0.01;

    static final class Vector {
        final double x;
        final double y;
        final double z;

        Vector(double x, double y, double z) {
            this.x = x;
            this.y = y;
            this.z = z;
        }

        Vector plus(Vector other) { return new Vector(x + other.x, y + other.y, z + other.z); }
        Vector minus(Vector other) { return new Vector(x - other.x, y - other.y, z - other.z); }
        Vector times(double factor) { return new Vector(x * factor, y * factor, z * factor); }
        double square() { return x * x + y * y + z * z; }
    }

    static final class Body {
        final double mass;
        Vector position;
        Vector velocity;

        Body(double mass, Vector position, Vector velocity) {
            this.mass = mass;
            this.position = position;
            this.velocity = velocity;
        }

        Vector accelerationAmong(Body[] bodies) {
            Vector sum = new Vector(0, 0, 0);
            for (Body other : bodies) {
                if (other == this) continue;
                Vector offset = other.position.minus(position);
                double square = offset.square() + SOFTENING;
                sum = sum.plus(offset.times(other.mass / (square * Math.sqrt(square))));
            }
            return sum;
        }
    }

    static Vector randomVector(Random random) {
        return new Vector(random.nextDouble() - 0.5, random.nextDouble() - 0.5, random.nextDouble() - 0.5);
    }

    static void advance(Body[] bodies) {
        for (Body body : bodies) {
            body.velocity = body.velocity.plus(body.accelerationAmong(bodies).times(TIME_STEP));
        }
        for (Body body : bodies) {
            body.position = body.position.plus(body.velocity.times(TIME_STEP));
        }
    }

    public static void main(String[] args) {
        int count = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
        int steps = args.length > 1 ? Integer.parseInt(args[1]) : 100;
        Random random = new Random(1687);
        Body[] bodies = new Body[count];
        for (int i = 0; i < count; i++) {
            bodies[i] = new Body((0.5 + random.nextDouble()) / count, randomVector(random), randomVector(random));
        }
        for (int i = 0; i < steps; i++) advance(bodies);

        double energy = 0;
        for (Body body : bodies) energy += 0.5 * body.mass * body.velocity.square();
        System.out.println("checksum " + Double.doubleToLongBits(energy));
    }
}
