// Serial loops around tiny sites run long enough to go on in their plain copies, and leave them in every way.
public class PlainCopiesLeave {
    static class Box {
        final int value;

        Box(int value) {
            this.value = value;
        }
    }

    static void scale(int[] values, int by) {
        for (int i = 0; i < values.length; i++) values[i] = values[i] * by + 1;
    }

    static String byBreakOrReturn(int[] values, int last, int stop) {
        double sum = 0.5;
        long product = 1;
        Box box = null;
        int round = 0;
        for (; round < last; round++) {
            scale(values, round);
            sum += values[1] % 7 / 3.0;
            if (round == stop) return "returned " + sum + " " + box.value;
            product = product * 31 + values[2];
            if (round == stop - 1 && stop % 2 == 0) break;
            box = new Box(values[0]);
        }
        return round + " " + sum + " " + product + " " + box.value;
    }

    static String byException(int[] values, int fatal) {
        int round = 0;
        float sum = 0;
        try {
            while (true) {
                for (int i = 0; i < values.length; i++) sum += i;
                sum += 1000 / (fatal - ++round) + depth(round & 3);
            }
        } catch (ArithmeticException e) {
            return round + " " + sum;
        }
    }

    static int depth(int n) {
        return n < 2 ? n : depth(n - 1) + depth(n - 2);
    }

    static long outOfTwoLoops(int[] values) {
        long total = 0;
        outer:
        for (int a = 0; ; a++) {
            for (int b = 0; b < 500; b++) {
                scale(values, a + b);
                total = total * 3 + values[3];
                if (b == 400 && a % 2 == 0) continue outer;
                if (a == 101 && b == 450) break outer;
            }
            total ^= a;
        }
        return total;
    }

    // The later loop's guard reads `half`, which nothing else needs by then.
    static int beforeAGuard(int[] values) {
        int[] grid = new int[40_000];
        int round = 0, width;
        do {
            scale(values, round);
            int half = (values[1] & 63) + 20;
            width = half * 2;
        } while (++round < 1000);
        for (int row = 0; row < 200; row++) { // expect: not-serial
            for (int column = 0; column < width; column++) grid[row * width + column] = depth(column & 3) + row;
        }
        return java.util.Arrays.hashCode(grid);
    }

    public static void main(String[] args) {
        int[] values = new int[4 + args.length];
        System.out.println(byBreakOrReturn(values, 20_000, -1));
        System.out.println(byBreakOrReturn(values, 20_000, 10_000));
        System.out.println(byBreakOrReturn(values, 20_000, 10_001));
        System.out.println(byException(values, 20_000));
        System.out.println(outOfTwoLoops(values));
        System.out.println(beforeAGuard(values));
    }
}
