// Tails of many shapes must give the serial result bit for bit.
public class Tails {
    static double weight(int i) {
        double x = i;
        for (int k = 0; k < 12; k++) x = x * 0.37 + 1.0 / (k + 1 + i % 7);
        return x % 1.0;
    }

    static void branches(int n) {
        double sum = 0, best = 0, previous = 0;
        int at = -1;
        for (int i = 0; i < n; i++) { // expect: not-serial
            double w = weight(i);
            if (i == 0 || w < best) {
                best = w;
                at = i;
            }
            switch (i % 4) {
                case 0 -> sum += w;
                case 1 -> sum *= 0.5 + w;
                case 2 -> sum -= previous;
                default -> { }
            }
            previous = w;
        }
        System.out.println(sum + " " + best + " " + at + " " + previous);
    }

    static void rare(int n) {
        StringBuilder picked = new StringBuilder();
        for (int i = 0; i < n; i++) { // expect: not-serial
            if (weight(i) > 0.97) picked.append(i).append(' ');
        }
        System.out.println(picked);
    }

    /** Each iteration logs more than a channel holds. */
    static void longLogs(int rows, int columns) {
        double sum = 0;
        for (int i = 0; i < rows; i++) { // expect: not-serial
            for (int j = 0; j < columns; j += 1 + (j & 1) * (i & 1)) sum += 1.0 / (1 + i + j);
        }
        System.out.println(sum);
    }

    static void nested(int n) {
        double total = 0;
        for (int i = 0; i < n; i++) { // expect: not-serial
            double row = 0;
            for (int j = 0; j < i; j++) row += weight(i * j); // expect: not-serial
            total = total * 0.99 + row;
        }
        System.out.println(total);
    }

    static void handled(int n) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            try {
                sum += weight(1000 / (i % 5));
            } catch (ArithmeticException e) {
                sum *= 0.75;
            }
        }
        System.out.println(sum);
    }

    public static void main(String[] args) {
        branches(1);
        branches(900);
        rare(900);
        longLogs(4, 2_400_000);
        nested(40);
        handled(300);
    }
}
