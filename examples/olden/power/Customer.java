/**
 * A leaf of the network. It picks the load that is worth most to it, log(1 + real) + log(1 + reactive) less the
 * bill, while its machines fix the ratio of the two and its fuse limits their size.
 */
final class Customer {
    private static final double RATIO = 5.0;
    private static final double FUSE = 0.8;
    private static final double TOLERANCE = 1e-9;

    private Load load;
    private double realPrice;
    private double reactivePrice;

    Customer() {
        load = new Load(1.0, 1.0);
    }

    Load chooseLoad(double realPrice, double reactivePrice) {
        this.realPrice = realPrice;
        this.reactivePrice = reactivePrice;
        optimise();
        if (load.real < 0.0) load.clear();
        return load;
    }

    /** Projected Newton steps, until the load stops moving. */
    private void optimise() {
        double normal[] = new double[2];
        double ascent[] = new double[2];
        double curvature[] = new double[2];
        double moved;
        do {
            double before = load.real;
            double length = ratioNormal(normal);
            double offRatio = (load.real - RATIO * load.reactive) / length;
            load.real -= offRatio * normal[0];
            load.reactive -= offRatio * normal[1];

            worthGradient(ascent);
            removeComponent(ascent, normal);
            worthCurvature(curvature);
            double slope = 0.0;
            double bend = 0.0;
            for (int i = 0; i < 2; i++) {
                slope += ascent[i] * ascent[i];
                bend += ascent[i] * ascent[i] * curvature[i];
            }
            if (bend < 0.0) {
                load.real -= ascent[0] * slope / bend;
                load.reactive -= ascent[1] * slope / bend;
            }
            stayWithinLimits();
            moved = Math.abs(load.real - before);
        } while (moved > TOLERANCE);
    }

    private void stayWithinLimits() {
        double square = load.real * load.real + load.reactive * load.reactive;
        if (load.real < 0.0) {
            load.clear();
        } else if (square > FUSE) {
            double scale = Math.sqrt(FUSE / square);
            load.real *= scale;
            load.reactive *= scale;
        }
    }

    /** Fills in the unit normal of the line of allowed loads, and returns its length before scaling. */
    private double ratioNormal(double normal[]) {
        normal[0] = 1.0;
        normal[1] = -RATIO;
        double length = 0.0;
        for (int i = 0; i < 2; i++) length += normal[i] * normal[i];
        length = Math.sqrt(length);
        for (int i = 0; i < 2; i++) normal[i] /= length;
        return length;
    }

    private void worthGradient(double gradient[]) {
        gradient[0] = 1 / (1 + load.real) - realPrice;
        gradient[1] = 1 / (1 + load.reactive) - reactivePrice;
    }

    private void worthCurvature(double curvature[]) {
        curvature[0] = -1 / ((1 + load.real) * (1 + load.real));
        curvature[1] = -1 / ((1 + load.reactive) * (1 + load.reactive));
    }

    private static void removeComponent(double vector[], double unit[]) {
        double along = 0.0;
        for (int i = 0; i < 2; i++) along += vector[i] * unit[i];
        for (int i = 0; i < 2; i++) vector[i] -= along * unit[i];
    }
}
