// A discrete-event simulation of supermarket tills, with listeners that gather statistics.
import java.util.*;
import java.util.function.Consumer;
import java.util.function.Supplier;

public class CheckoutQueues {
    static class Statistics {
        private final List<Double> samples = new ArrayList<>();

        void add(double sample) { samples.add(sample); }

        @Override
        public String toString() {
            double sum = 0, squares = 0;
            for (double s : samples) sum += s;
            double mean = sum / samples.size();
            for (Double s : samples) squares += Math.pow(s - mean, 2);
            Double[] sorted = samples.toArray(new Double[0]);
            Arrays.sort(sorted);
            return String.format(Locale.US, "n=%d mean=%.2f sd=%.2f p95=%.2f max=%.2f", sorted.length, mean,
                    Math.sqrt(squares / (sorted.length - 1)), sorted[(int) Math.ceil(0.95 * sorted.length) - 1], Collections.max(samples));
        }
    }

    abstract class Event implements Comparable<Event>, Runnable {
        final double time;
        final long sequence = scheduled++;

        Event(double delay) { time = now + delay; }

        @Override
        public int compareTo(Event o) {
            int byTime = Double.compare(time, o.time);
            return byTime != 0 ? byTime : Long.compare(sequence, o.sequence);
        }
    }

    record Customer(double arrived, int items) {}

    class Till {
        final Deque<Customer> line = new ArrayDeque<>();
        double busy;

        void join(Customer customer) {
            line.addLast(customer);
            if (line.size() == 1) serve();
        }

        private void serve() {
            Customer customer = line.getFirst();
            double duration = 0.4 + 0.08 * customer.items();
            busy += duration;
            for (Consumer<Customer> listener : listeners) listener.accept(customer);
            agenda.add(new Event(duration) {
                @Override
                public void run() {
                    line.removeFirst();
                    if (!line.isEmpty()) Till.this.serve();
                }
            });
        }
    }

    private final PriorityQueue<Event> agenda = new PriorityQueue<>();
    private final List<Consumer<Customer>> listeners = new LinkedList<>();
    private final Till[] tills = new Till[3];
    private final Random random = new Random(31);
    private double now;
    private long scheduled;

    {
        for (int i = 0; i < tills.length; i++) tills[i] = new Till();
    }

    private void expectCustomer(Supplier<Till> choice) {
        agenda.add(new Event(-0.65 * Math.log(1 - random.nextDouble())) {
            @Override
            public void run() {
                choice.get().join(new Customer(now, 1 + random.nextInt(30)));
                if (now < 480) expectCustomer(choice);
            }
        });
    }

    void simulate(String policy) {
        int[] turn = {0};
        Supplier<Till> choice = switch (policy) {
            case "random" -> () -> tills[random.nextInt(tills.length)];
            case "in turn" -> () -> tills[turn[0]++ % tills.length];
            case "shortest" -> () -> Collections.min(Arrays.asList(tills), Comparator.comparingInt(t -> t.line.size()));
            default -> throw new UnsupportedOperationException(policy);
        };
        Statistics waits = new Statistics();
        NavigableMap<Integer, Integer> perHour = new TreeMap<>();
        listeners.add(c -> waits.add(now - c.arrived()));
        listeners.add(c -> perHour.merge((int) (now / 60), c.items(), Integer::sum));
        expectCustomer(choice);
        for (Event e; (e = agenda.poll()) != null; ) {
            now = e.time;
            e.run();
        }
        System.out.printf("%-9s closed at %02d:%02d, waits %s%n", policy, 9 + (int) now / 60, (int) now % 60, waits);
        for (Till till : tills) System.out.printf("  %3.0f%%", 100 * till.busy / now);
        System.out.println("  morning " + perHour.headMap(3));
    }

    public static void main(String[] args) {
        for (String policy : "random,in turn,shortest".split(",")) new CheckoutQueues().simulate(policy);
    }
}
