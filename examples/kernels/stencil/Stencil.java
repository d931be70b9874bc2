/** Heat spreading through a square plate, by a five-point stencil. Arguments: the plate's size, and time steps. */
public class Stencil {
    static double[][] plate(int size) {
        double[][] cells = new double[size][size];
        for (int y = 0; y < size; y++) {
            for (int x = 0; x < size; x++) {
                cells[y][x] = y == 0 ? 100 : 10 + (x * 13 + y * 29) % 17;
            }
        }
        return cells;
    }

    static void step(double[][] from, double[][] to) {
        for (int y = 1; y < from.length - 1; y++) {
            for (int x = 1; x < from[y].length - 1; x++) {
                to[y][x] = 0.2 * (from[y][x] + from[y - 1][x] + from[y + 1][x] + from[y][x - 1] + from[y][x + 1]);
            }
        }
    }

    public static void main(String[] args) {
        int size = args.length > 0 ? Integer.parseInt(args[0]) : 700;
        int steps = args.length > 1 ? Integer.parseInt(args[1]) : 1000;
        double[][] current = plate(size);
        double[][] next = plate(size);
        for (int i = 0; i < steps; i++) {
            step(current, next);
            double[][] spare = current;
            current = next;
            next = spare;
        }

        double heat = 0;
        for (double[] row : current) {
            for (double value : row) heat += value;
        }
        System.out.println("checksum " + Double.doubleToLongBits(heat));
    }
}
