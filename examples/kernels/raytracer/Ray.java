/** A half-line, with a direction of unit length. */
final class Ray {
    final Vec3 origin;
    final Vec3 direction;

    Ray(Vec3 origin, Vec3 direction) {
        this.origin = origin;
        this.direction = direction;
    }

    Vec3 at(double distance) { return origin.plus(direction.times(distance)); }
}
