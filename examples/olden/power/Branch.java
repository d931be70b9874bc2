/** One link of a side line: it supplies the rest of the line and its own customers. */
final class Branch {
    private static final double RESISTANCE = 0.0001;
    private static final double REACTANCE = 0.00002;

    private Load load;
    private double realLoss;
    private double reactiveLoss;
    private Branch next;
    private Customer[] customers;

    Branch(int length, int customerCount) {
        load = new Load();
        if (length <= 0) throw new RuntimeException("a lateral needs at least one branch");
        if (length > 1) next = new Branch(length - 1, customerCount);
        customers = new Customer[customerCount];
        for (int i = 0; i < customerCount; i++) {
            customers[i] = new Customer();
        }
    }

    Load measureLoad(double baseReal, double baseReactive, double realPrice, double reactivePrice) {
        realPrice += realLoss * (baseReal + baseReactive * REACTANCE / RESISTANCE);
        reactivePrice += reactiveLoss * (baseReactive + baseReal * RESISTANCE / REACTANCE);

        Load further = null;
        if (next != null) further = next.measureLoad(baseReal, baseReactive, realPrice, reactivePrice);

        load.clear();
        for (int i = 0; i < customers.length; i++) { // expect: not-serial
            load.increase(customers[i].chooseLoad(realPrice, reactivePrice));
        }
        if (next != null) load.increase(further);
        load.addLineLoss(RESISTANCE, REACTANCE);

        double delivered = 1 - 2 * (RESISTANCE * load.real + REACTANCE * load.reactive);
        realLoss = 2 * RESISTANCE * load.real / delivered;
        reactiveLoss = 2 * REACTANCE * load.reactive / delivered;
        return load;
    }
}
