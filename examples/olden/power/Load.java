/** Real and reactive power. Each part of the network owns one, and hands it to its parent. */
final class Load {
    double real;
    double reactive;

    Load(double real, double reactive) {
        this.real = real;
        this.reactive = reactive;
    }

    Load() {
        this(0.0, 0.0);
    }

    void clear() {
        real = 0.0;
        reactive = 0.0;
    }

    void increase(Load other) {
        real += other.real;
        reactive += other.reactive;
    }

    void setToSum(Load a, Load b) {
        real = a.real + b.real;
        reactive = a.reactive + b.reactive;
    }

    /** Adds what a line loses in carrying this load. The loss depends on the total, so it is a quadratic's root. */
    void addLineLoss(double resistance, double reactance) {
        double a = resistance * resistance + reactance * reactance;
        double cross = resistance * reactive - reactance * real;
        double b = 2 * reactance * cross - resistance;
        double c = cross * cross + resistance * real;
        double total = (-b - Math.sqrt(b * b - 4 * a * c)) / (2 * a);
        reactive += (total - real) * reactance / resistance;
        real = total;
    }

    public String toString() {
        return Double.toString(real) + " " + Double.toString(reactive);
    }
}
