/** Something that a ray can hit. */
abstract class Shape {
    static final double MISS = Double.POSITIVE_INFINITY;

    /** Hits nearer than this are the surface that the ray has just left. */
    static final double NEAREST = 1e-6;

    final Surface surface;

    Shape(Surface surface) { this.surface = surface; }

    abstract double distanceAlong(Ray ray);

    abstract Vec3 normalAt(Vec3 point);
}

final class Sphere extends Shape {
    private final Vec3 centre;
    private final double radius;

    Sphere(Vec3 centre, double radius, Surface surface) {
        super(surface);
        this.centre = centre;
        this.radius = radius;
    }

    double distanceAlong(Ray ray) {
        Vec3 offset = centre.minus(ray.origin);
        double along = offset.dot(ray.direction);
        double square = radius * radius - offset.dot(offset) + along * along;
        if (square < 0) return MISS;
        double distance = along - Math.sqrt(square);
        return distance > NEAREST ? distance : MISS;
    }

    Vec3 normalAt(Vec3 point) { return point.minus(centre).unit(); }
}

final class Plane extends Shape {
    private final Vec3 normal;
    private final double height;

    Plane(Vec3 normal, double height, Surface surface) {
        super(surface);
        this.normal = normal;
        this.height = height;
    }

    double distanceAlong(Ray ray) {
        double distance = (height - normal.dot(ray.origin)) / normal.dot(ray.direction);
        return distance > NEAREST ? distance : MISS;
    }

    Vec3 normalAt(Vec3 point) { return normal; }
}
