/** How a shape looks. */
interface Surface {
    Vec3 colourAt(Vec3 point);

    double reflectance();
}

class Matt implements Surface {
    private final Vec3 colour;

    Matt(Vec3 colour) { this.colour = colour; }

    public Vec3 colourAt(Vec3 point) { return colour; }

    public double reflectance() { return 0; }
}

final class Mirror extends Matt {
    Mirror(Vec3 tint) { super(tint.times(0.3)); }

    public double reflectance() { return 0.7; }
}

final class Chequered implements Surface {
    public Vec3 colourAt(Vec3 point) {
        boolean isLight = (long) (Math.floor(point.x) + Math.floor(point.z)) % 2 == 0;
        return isLight ? new Vec3(0.9, 0.9, 0.9) : new Vec3(0.1, 0.1, 0.1);
    }

    public double reflectance() { return 0.25; }
}
