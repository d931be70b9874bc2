/** Shapes and lights, and what a ray sees among them. */
final class Scene {
    private static final Vec3 SKY = new Vec3(0.4, 0.6, 0.9);
    private static final double AMBIENT = 0.1;

    private final Shape[] shapes;
    private final Vec3[] lights;

    Scene(Shape[] shapes, Vec3[] lights) {
        this.shapes = shapes;
        this.lights = lights;
    }

    Vec3 trace(Ray ray, int bounces) {
        Shape nearest = null;
        double least = Shape.MISS;
        for (Shape shape : shapes) {
            double distance = shape.distanceAlong(ray);
            if (distance < least) {
                least = distance;
                nearest = shape;
            }
        }
        if (nearest == null) return SKY;

        Vec3 point = ray.at(least);
        Vec3 normal = nearest.normalAt(point);
        Vec3 colour = nearest.surface.colourAt(point).times(lightAt(point, normal));
        double reflectance = nearest.surface.reflectance();
        if (bounces == 0 || reflectance == 0) return colour;
        Vec3 reflected = ray.direction.minus(normal.times(2 * normal.dot(ray.direction)));
        return colour.plus(trace(new Ray(point, reflected), bounces - 1).times(reflectance));
    }

    private double lightAt(Vec3 point, Vec3 normal) {
        double light = AMBIENT;
        for (Vec3 source : lights) {
            Vec3 offset = source.minus(point);
            Ray towards = new Ray(point, offset.unit());
            double facing = normal.dot(towards.direction);
            if (facing > 0 && !isBlocked(towards, offset.length())) light += facing / lights.length;
        }
        return light;
    }

    private boolean isBlocked(Ray ray, double length) {
        for (Shape shape : shapes) {
            if (shape.distanceAlong(ray) < length) return true;
        }
        return false;
    }
}
