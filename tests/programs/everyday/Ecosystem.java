// Foxes and rabbits on a grid, beside a sparse game of life.
import java.util.*;

public class Ecosystem {
    static final class Location {
        final int row, col;

        Location(int row, int col) {
            this.row = row;
            this.col = col;
        }

        List<Location> around() {
            List<Location> result = new ArrayList<>();
            for (int dr = -1; dr <= 1; dr++)
                for (int dc = -1; dc <= 1; dc++)
                    if (dr != 0 || dc != 0) result.add(new Location(row + dr, col + dc));
            return result;
        }

        @Override public boolean equals(Object o) { return o instanceof Location l && l.row == row && l.col == col; }

        @Override public int hashCode() { return 31 * row + col; }

        @Override public String toString() { return row + ":" + col; }
    }

    static final int SIZE = 24;
    static final Random random = new Random(1111);
    static final Animal[][] field = new Animal[SIZE][SIZE];

    abstract static class Animal {
        Location location;
        int age;

        Animal(Location location) { moveTo(location); }

        boolean isAlive() { return location != null; }

        final void moveTo(Location target) {
            if (location != null) field[location.row][location.col] = null;
            location = target;
            if (target != null) field[target.row][target.col] = this;
        }

        Location findNearby(Class<? extends Animal> kind) {
            List<Location> places = location.around();
            places.removeIf(l -> l.row < 0 || l.col < 0 || l.row >= SIZE || l.col >= SIZE);
            Collections.shuffle(places, random);
            for (Location l : places) {
                Animal there = field[l.row][l.col];
                if (kind == null ? there == null : kind.isInstance(there)) return l;
            }
            return null;
        }

        void act(ListIterator<Animal> newborn) {
            Location free = findNearby(null);
            if (free != null && ++age > 3 && random.nextDouble() < fertility()) newborn.add(breed(free));
            else moveTo(age > 25 ? null : free);
        }

        abstract double fertility();

        abstract Animal breed(Location location);
    }

    static class Rabbit extends Animal {
        Rabbit(Location location) { super(location); }

        double fertility() { return 0.25; }

        Rabbit breed(Location location) { return new Rabbit(location); }
    }

    static class Fox extends Animal {
        private int food = 6;

        Fox(Location location) { super(location); }

        @Override
        void act(ListIterator<Animal> newborn) {
            Location prey = findNearby(Rabbit.class);
            if (prey != null) {
                field[prey.row][prey.col].moveTo(null);
                food = 6;
            }
            if (--food == 0) moveTo(null);
            else super.act(newborn);
        }

        double fertility() { return 0.08; }

        Fox breed(Location location) { return new Fox(location); }
    }

    static Set<Location> nextGeneration(Set<Location> alive) {
        Map<Location, Integer> neighbours = new HashMap<>();
        for (Location cell : alive) for (Location l : cell.around()) neighbours.merge(l, 1, Integer::sum);
        neighbours.entrySet().removeIf(e -> e.getValue() != 3 && !(e.getValue() == 2 && alive.contains(e.getKey())));
        return new HashSet<>(neighbours.keySet());
    }

    public static void main(String[] args) {
        List<Animal> animals = new LinkedList<>();
        for (int i = 0; i < SIZE * SIZE; i++) {
            double roll = random.nextDouble();
            Location l = new Location(i / SIZE, i % SIZE);
            if (roll < 0.25) animals.add(roll < 0.02 ? new Fox(l) : new Rabbit(l));
        }
        for (int step = 0; step <= 40; step++) {
            for (ListIterator<Animal> it = animals.listIterator(); it.hasNext(); ) {
                Animal animal = it.next();
                if (animal.isAlive()) animal.act(it);
                else it.remove();
            }
            Map<String, Integer> census = new TreeMap<>();
            for (Animal a : animals) if (a.isAlive()) census.merge(a.getClass().getSimpleName(), 1, Integer::sum);
            if (step % 8 == 0) System.out.println("step " + step + " " + census);
        }

        Set<Location> alive = new HashSet<>();
        for (int[] cell : new int[][] {{0, 1}, {0, 2}, {1, 0}, {1, 1}, {2, 1}}) alive.add(new Location(cell[0], cell[1]));
        for (int generation = 1; generation <= 100; generation++) {
            alive = nextGeneration(alive);
            if (generation % 25 == 0) System.out.println(alive.size() + " alive, from " + new ArrayList<>(alive).subList(0, 6));
        }
    }
}
