// People wander on a torus and pass on an infection; each has a random generator of its own.
import java.util.*;

public class Epidemic {
    enum State { SUSCEPTIBLE, INFECTED, RECOVERED }

    static final class Config {
        final int side;
        final double radius;
        final double infectivity;
        final int duration;

        private Config(Builder builder) {
            side = builder.side;
            radius = builder.radius;
            infectivity = builder.infectivity;
            duration = builder.duration;
        }

        static class Builder {
            private int side = 100;
            private double radius = 1;
            private double infectivity = 0.5;
            private int duration = 5;

            Builder side(int side) { this.side = side; return this; }
            Builder radius(double radius) { this.radius = radius; return this; }
            Builder infectivity(double infectivity) { this.infectivity = infectivity; return this; }
            Builder duration(int duration) { this.duration = duration; return this; }
            Config build() { return new Config(this); }
        }
    }

    class Person {
        final Random random;
        double x, y;
        State state = State.SUSCEPTIBLE, upcoming = State.SUSCEPTIBLE;
        int daysIll;

        Person(long seed) {
            random = new Random(seed);
            x = random.nextDouble() * config.side;
            y = random.nextDouble() * config.side;
        }

        void move() {
            x = wrap(x + random.nextGaussian());
            y = wrap(y + random.nextGaussian());
        }

        boolean isNear(Person other) {
            double dx = Math.abs(x - other.x), dy = Math.abs(y - other.y);
            return Math.hypot(Math.min(dx, config.side - dx), Math.min(dy, config.side - dy)) < config.radius;
        }

        void decide() {
            switch (state) {
                case SUSCEPTIBLE:
                    for (Person other : people) {
                        if (other.state == State.INFECTED && isNear(other) && random.nextDouble() < config.infectivity) {
                            upcoming = State.INFECTED;
                            break;
                        }
                    }
                    break;
                case INFECTED:
                    if (++daysIll >= config.duration) upcoming = State.RECOVERED;
                    break;
                default:
            }
        }
    }

    private final Config config;
    private final List<Person> people = new ArrayList<>();

    Epidemic(Config config, int population) {
        this.config = config;
        Random seeds = new Random(2020);
        for (int i = 0; i < population; i++) people.add(new Person(seeds.nextLong()));
        for (Person p : people.subList(0, 3)) p.state = p.upcoming = State.INFECTED;
    }

    double wrap(double v) { return (v % config.side + config.side) % config.side; }

    EnumMap<State, Integer> day() {
        for (Person p : people) p.move();
        for (Person p : people) p.decide();
        EnumMap<State, Integer> census = new EnumMap<>(State.class);
        for (State s : State.values()) census.put(s, 0);
        for (Person p : people) {
            p.state = p.upcoming;
            census.put(p.state, census.get(p.state) + 1);
        }
        return census;
    }

    public static void main(String[] args) {
        Config config = new Config.Builder().side(40).radius(1.6).infectivity(0.35).duration(6).build();
        Epidemic world = new Epidemic(config, 400);
        int peak = 0, peakDay = -1, day = 0;
        Map<State, Integer> census;
        do {
            census = world.day();
            int ill = census.get(State.INFECTED);
            if (ill > peak) {
                peak = ill;
                peakDay = day;
            }
            if (day % 4 == 0) System.out.printf("day %3d %-30s %s%n", day, "#".repeat(ill / 4), census);
            day++;
        } while (census.get(State.INFECTED) > 0 && day < 100);
        System.out.printf("peak of %d on day %d; %.1f%% escaped%n", peak, peakDay, census.get(State.SUSCEPTIBLE) / 4.0);
    }
}
