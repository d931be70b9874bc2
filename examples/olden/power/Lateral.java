/** One link of a feeder: it supplies the rest of the feeder and a chain of branches. */
final class Lateral {
    private Load load;
    private double realLoss = 0.0;
    private double reactiveLoss = 0.0;
    private double resistance = 1 / 300000.0;
    private double reactance = 0.000001;
    private Lateral next;
    private Branch branch;

    Lateral(int length, int branches, int customers) {
        load = new Load();
        if (length <= 1) {
            if (length <= 0) throw new RuntimeException("a feeder needs at least one lateral");
            next = null;
        } else {
            next = new Lateral(length - 1, branches, customers);
        }
        branch = new Branch(branches, customers);
    }

    /** The load at these prices: those at the substation, and those where this link starts. */
    Load measureLoad(double baseReal, double baseReactive, double realPrice, double reactivePrice) {
        double realHere = realPrice + realLoss * (baseReal + baseReactive * reactance / resistance);
        double reactiveHere = reactivePrice + reactiveLoss * (baseReactive + baseReal * resistance / reactance);

        Load further;
        if (next != null) further = next.measureLoad(baseReal, baseReactive, realHere, reactiveHere); // expect: parallel
        else further = null;
        Load local = branch.measureLoad(baseReal, baseReactive, realHere, reactiveHere);

        if (next != null) {
            load.setToSum(further, local);
        } else {
            load.real = local.real;
            load.reactive = local.reactive;
        }
        load.addLineLoss(resistance, reactance);

        double realShare = 2 * resistance * load.real;
        double reactiveShare = 2 * reactance * load.reactive;
        realLoss = realShare / (1 - realShare - reactiveShare);
        reactiveLoss = reactiveShare / (1 - realShare - reactiveShare);
        return load;
    }
}
