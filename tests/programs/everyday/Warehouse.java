// Reads commands from standard input and keeps the stock and orders of a warehouse.
import java.util.*;

public class Warehouse {
    enum Status { PENDING, SHIPPED, CANCELLED }

    static class Product {
        private final String sku;
        private final String name;
        private double price;
        private int quantity;

        Product(String sku, String name, double price) {
            this.sku = sku;
            this.name = name;
            this.price = price;
        }

        public String getName() { return name; }

        public double getValue() { return price * quantity; }

        @Override
        public boolean equals(Object o) {
            if (this == o) return true;
            if (!(o instanceof Product)) return false;
            return Objects.equals(sku, ((Product) o).sku);
        }

        @Override public int hashCode() { return Objects.hash(sku); }

        @Override public String toString() { return name; }
    }

    static class Order {
        private static int counter = 1000;
        final int id = ++counter;
        final Map<Product, Integer> lines = new HashMap<>();
        Status status = Status.PENDING;

        boolean canShip() {
            for (Map.Entry<Product, Integer> line : lines.entrySet()) {
                if (line.getKey().quantity < line.getValue()) return false;
            }
            return status == Status.PENDING;
        }
    }

    private final Map<String, Product> catalogue = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<Order> orders = new ArrayList<>();
    private float revenue;

    private Product product(String sku) {
        Product product = catalogue.get(sku);
        if (product == null) throw new NoSuchElementException("no product '" + sku + "'");
        return product;
    }

    private void shipWhatWeCan() {
        for (Order order : orders) {
            if (!order.canShip()) continue;
            order.lines.forEach((product, count) -> {
                product.quantity -= count;
                revenue += product.price * count;
            });
            order.status = Status.SHIPPED;
            System.out.println("shipped #" + order.id + " " + order.lines);
        }
    }

    private void report() {
        Product[] products = catalogue.values().toArray(Product[]::new);
        Arrays.sort(products, Comparator.comparingDouble(Product::getValue).reversed().thenComparing(Product::getName));
        String rule = "+" + "-".repeat(40) + "+";
        System.out.println(rule);
        for (Product p : products) System.out.format("| %-5S %-14.14s %4d %,12.2f |%n", p.sku, p.name, p.quantity, p.getValue());
        System.out.println(rule);
        System.out.println("revenue " + revenue);
    }

    boolean execute(String command, Scanner in) {
        switch (command.toLowerCase()) {
            case "add":
                String sku = in.next();
                double price = in.nextDouble();
                catalogue.put(sku, new Product(sku, in.nextLine().strip(), price));
                break;
            case "receive":
                product(in.next()).quantity += in.nextInt();
                shipWhatWeCan();
                break;
            case "order":
                Order order = new Order();
                for (String part : in.nextLine().trim().split(",\\s*")) {
                    String[] pair = part.split("\\*");
                    order.lines.merge(product(pair[0]), pair.length > 1 ? Integer.valueOf(pair[1]) : 1, Integer::sum);
                }
                orders.add(order);
                shipWhatWeCan();
                break;
            case "cancel":
                orders.get(in.nextInt() - 1001).status = Status.CANCELLED;
                break;
            case "report":
                report();
                break;
            case "quit":
                return false;
            default:
                System.out.println("what is " + command + "?");
        }
        return true;
    }

    public static void main(String[] args) {
        Warehouse warehouse = new Warehouse();
        Scanner in = new Scanner(System.in);
        boolean running = true;
        while (running && in.hasNext()) {
            try {
                running = warehouse.execute(in.next(), in);
            } catch (InputMismatchException e) {
                System.out.println("expected a number, not " + in.next());
            } catch (NoSuchElementException | IndexOutOfBoundsException e) {
                System.out.println("error: " + e.getMessage());
            }
        }
        in.close();
    }
}
