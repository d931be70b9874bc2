/** A mutable vector in space. */
class Triple implements Cloneable {
    static final int AXES = 3;

    private double parts[];

    Triple() {
        parts = new double[AXES];
        for (int i = 0; i < AXES; i++) parts[i] = 0.0;
    }

    public Object clone() {
        try {
            Triple copy = (Triple) super.clone();
            copy.parts = new double[AXES];
            for (int i = 0; i < AXES; i++) copy.parts[i] = parts[i];
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new Error();
        }
    }

    final double get(int axis) {
        return parts[axis];
    }

    final void set(int axis, double value) {
        parts[axis] = value;
    }

    final void add(Triple other) {
        for (int i = 0; i < AXES; i++) parts[i] += other.parts[i];
    }

    final void subtract(Triple other) {
        for (int i = 0; i < AXES; i++) parts[i] -= other.parts[i];
    }

    final void setToDifference(Triple a, Triple b) {
        for (int i = 0; i < AXES; i++) parts[i] = a.parts[i] - b.parts[i];
    }

    final void scale(double factor) {
        for (int i = 0; i < AXES; i++) parts[i] *= factor;
    }

    final void setToScaled(Triple other, double factor) {
        for (int i = 0; i < AXES; i++) parts[i] = other.parts[i] * factor;
    }

    final double square() {
        double sum = 0.0;
        for (int i = 0; i < AXES; i++) sum += parts[i] * parts[i];
        return sum;
    }
}
