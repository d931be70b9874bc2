// A genetic algorithm on a knapsack problem, checked against dynamic programming.
import java.util.*;

public class GeneticKnapsack {
    static final int ITEMS = 40, CAPACITY = 300, POPULATION = 60;
    static final int[] weights = new int[ITEMS], values = new int[ITEMS];
    static final Random RNG = new Random(99);

    interface Selection {
        Individual pick(List<Individual> population);

        default String label() { return "unnamed"; }

        static Selection tournament(int size) {
            return new Selection() {
                @Override
                public Individual pick(List<Individual> population) {
                    Individual best = null;
                    for (int i = 0; i < size; i++) {
                        Individual rival = population.get(RNG.nextInt(population.size()));
                        if (best == null || rival.fitness > best.fitness) best = rival;
                    }
                    return best;
                }

                @Override public String label() { return "tournament of " + size; }
            };
        }
    }

    static class Individual {
        final boolean[] genes;
        int fitness;

        Individual() {
            this(new boolean[ITEMS]);
            for (int i = 0; i < ITEMS; i++) genes[i] = RNG.nextFloat() < 0.2f;
        }

        Individual(boolean[] genes) { this.genes = genes; }

        void evaluate() {
            int weight = 0, value = 0;
            for (int i = 0; i < genes.length; i++) {
                if (genes[i]) {
                    weight += weights[i];
                    value += values[i];
                }
            }
            fitness = weight <= CAPACITY ? value : 1;
        }

        Individual cross(Individual other) {
            int cut = RNG.nextInt(ITEMS);
            boolean[] child = Arrays.copyOf(genes, ITEMS);
            System.arraycopy(other.genes, cut, child, cut, ITEMS - cut);
            for (int i = 0; i < ITEMS; i++) child[i] ^= RNG.nextInt(50) == 0;
            return new Individual(child);
        }

        int getFitness() { return fitness; }

        @Override public boolean equals(Object o) { return o != null && getClass() == o.getClass() && Arrays.equals(genes, ((Individual) o).genes); }

        @Override public int hashCode() { return Arrays.hashCode(genes); }

        @Override
        public String toString() {
            long bits = 0;
            for (boolean gene : genes) bits = bits << 1 | (gene ? 1 : 0);
            return String.format("%40s", Long.toBinaryString(bits)).replace(' ', '0') + " = " + fitness;
        }
    }

    static Individual roulette(List<Individual> population) {
        TreeMap<Double, Individual> wheel = new TreeMap<>();
        double total = 0;
        for (Individual i : population) wheel.put(total += i.fitness, i);
        return wheel.ceilingEntry(RNG.nextDouble() * total).getValue();
    }

    static void evolve(Selection selection) {
        List<Individual> population = new ArrayList<>(POPULATION);
        while (population.size() < POPULATION) population.add(new Individual());
        for (int generation = 0; ; generation++) {
            for (Individual individual : population) individual.evaluate();
            population.sort(Comparator.comparingInt(Individual::getFitness).reversed());
            if (generation % 15 == 0) System.out.printf("  %2d: %s, %d kinds%n", generation, population.get(0), new HashSet<>(population).size());
            if (generation == 45) return;
            List<Individual> next = new ArrayList<>(population.subList(0, 2));
            while (next.size() < POPULATION) next.add(selection.pick(population).cross(selection.pick(population)));
            population = next;
        }
    }

    public static void main(String[] args) {
        Arrays.setAll(weights, i -> 5 + RNG.nextInt(30));
        Arrays.setAll(values, i -> weights[i] + RNG.nextInt(40));
        int[] best = new int[CAPACITY + 1];
        for (int i = 0; i < ITEMS; i++) {
            for (int room = CAPACITY; room >= weights[i]; room--) best[room] = Math.max(best[room], best[room - weights[i]] + values[i]);
        }
        System.out.println("optimum " + best[CAPACITY]);
        for (Selection selection : new Selection[] {Selection.tournament(3), GeneticKnapsack::roulette}) {
            System.out.println(selection.label());
            evolve(selection);
        }
    }
}
