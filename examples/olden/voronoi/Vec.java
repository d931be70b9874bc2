/** A vector in the plane. */
class Vec {
    protected double x;
    protected double y;

    Vec(double x, double y) {
        this.x = x;
        this.y = y;
    }

    double x() {
        return x;
    }

    double y() {
        return y;
    }

    Vec plus(Vec other) {
        return new Vec(x + other.x, y + other.y);
    }

    Vec minus(Vec other) {
        return new Vec(x - other.x, y - other.y);
    }

    Vec times(double factor) {
        return new Vec(x * factor, y * factor);
    }

    Vec quarterTurn() {
        return new Vec(-y, x);
    }

    double cross(Vec other) {
        return x * other.y - y * other.x;
    }

    double square() {
        return x * x + y * y;
    }
}
