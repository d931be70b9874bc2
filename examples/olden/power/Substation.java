/** The root of the network, where the prices are set. */
final class Substation {
    private static final double TOLERANCE = 1e-6;
    private static final double DAMPING = 0.08;

    private Load load;
    private Lateral feeders[];
    private int customerCount;
    private double realPrice = 0.8;
    private double reactivePrice = 0.2;

    Substation(int feederCount, int laterals, int branches, int customers) {
        load = new Load();
        feeders = new Lateral[feederCount];
        for (int i = 0; i < feederCount; i++) {
            feeders[i] = new Lateral(laterals, branches, customers);
        }
        customerCount = feederCount * laterals * branches * customers;
    }

    void measureLoad() {
        load.clear();
        for (int i = 0; i < feeders.length; i++) { // expect: not-serial
            Load part = feeders[i].measureLoad(realPrice, reactivePrice, realPrice, reactivePrice);
            load.increase(part);
        }
    }

    /** The cost of one more unit is taken to be the mean load, and a fair price equals it. */
    boolean isBalanced() {
        if (Double.isNaN(load.real)) throw new RuntimeException("the lines cannot carry this load");
        return Math.abs(load.real / customerCount - realPrice) < TOLERANCE
                && Math.abs(load.reactive / customerCount - reactivePrice) < TOLERANCE;
    }

    void adjustPrices() {
        realPrice += DAMPING * (load.real / customerCount - realPrice);
        reactivePrice += DAMPING * (load.reactive / customerCount - reactivePrice);
    }

    public String toString() {
        StringBuffer text = new StringBuffer();
        text.append(realPrice).append(' ').append(reactivePrice).append(' ').append(load);
        return text.toString();
    }
}
