// Each loop runs once with a guard that holds and once with one that fails.
import java.util.Random;

public class Guards {
    static class Counter {
        long count;
    }

    static long mix(long x) {
        for (int k = 0; k < 12; k++) x = x * 6364136223846793005L + 1442695040888963407L;
        return x >>> 20;
    }

    static void bump(Counter[] counters) {
        for (int i = 0; i < counters.length; i++) { // expect: not-serial
            if (counters[i] != null) counters[i].count = mix(counters[i].count + i);
        }
    }

    static void scatter(long[] out, int[] targets) {
        for (int i = 0; i < targets.length; i++) out[targets[i]] = mix(out[targets[i]] + i); // expect: not-serial
    }

    static void shift(long[] from, long[] to) {
        for (int i = 1; i < from.length; i++) to[i] = mix(from[i - 1]); // expect: not-serial
    }

    static void stride(long[] out, int count, int step) {
        for (int i = 0; i < count; i++) out[i * step] = mix(out[i * step] + i); // expect: not-serial
    }

    public static void main(String[] args) {
        int n = 600;
        Random random = new Random(5);
        Counter[] counters = new Counter[n];
        int[] targets = new int[n];
        for (int i = 0; i < n; i++) {
            int j = random.nextInt(i + 1);
            counters[i] = counters[j];
            counters[j] = i % 9 == 0 ? null : new Counter();
            targets[i] = targets[j];
            targets[j] = i;
        }
        long[] a = new long[n], b = new long[n];
        for (int round = 0; round < 2; round++) {
            bump(counters);
            scatter(a, targets);
            shift(a, round == 0 ? b : a);
            stride(b, n / 2, 2 - 2 * round);
            long sum = 0;
            for (int i = 0; i < n; i++) sum = sum * 31 + a[i] + 7 * b[i] + (counters[i] == null ? 0 : counters[i].count);
            System.out.println(sum);
            counters[n - 1] = counters[n - 2] = new Counter();
            targets[n - 1] = targets[3];
        }
    }
}
