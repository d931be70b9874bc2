/** An immutable point, direction or colour. */
final class Vec3 {
    final double x;
    final double y;
    final double z;

    Vec3(double x, double y, double z) {
        this.x = x;
        this.y = y;
        this.z = z;
    }

    Vec3 plus(Vec3 other) { return new Vec3(x + other.x, y + other.y, z + other.z); }
    Vec3 minus(Vec3 other) { return new Vec3(x - other.x, y - other.y, z - other.z); }
    Vec3 times(double factor) { return new Vec3(x * factor, y * factor, z * factor); }
    double dot(Vec3 other) { return x * other.x + y * other.y + z * other.z; }
    double length() { return Math.sqrt(dot(this)); }
    Vec3 unit() { return times(1 / length()); }
}
