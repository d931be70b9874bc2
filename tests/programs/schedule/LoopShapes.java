// Counted and walked loops of many shapes, and every kind of exact reduction.
public class LoopShapes {
    static class Cell {
        int value;
        Cell next;
    }

    static int mix(long x) {
        for (int k = 0; k < 12; k++) x = x * 6364136223846793005L + 1442695040888963407L;
        return (int) (x >>> 33);
    }

    static long checksum(int[] values) {
        long sum = 0;
        for (int value : values) sum = sum * 31 + value;
        return sum;
    }

    static void counters(int n) {
        int[] a = new int[n];
        for (int i = n - 1; i >= 0; i--) a[i] = mix(i); // expect: parallel
        for (int i = 1; i <= n - 1; i += 3) a[i] += mix(a[i]); // expect: parallel
        for (int i = 0, j = 1000; i < n; i++, j -= n) a[i] ^= mix(j); // expect: not-serial
        int i = 0;
        do { // expect: parallel
            a[i] -= mix(a[i]);
            i++;
        } while (i < n);
        System.out.println(checksum(a) + " " + i);
    }

    static void edges(int n) {
        int sum = 0;
        for (int i = Integer.MAX_VALUE - n; i < Integer.MAX_VALUE; i++) sum += mix(i); // expect: parallel
        for (long i = Long.MIN_VALUE + 7L * n; i > Long.MIN_VALUE + 7; i -= 7) sum += mix(i); // expect: parallel
        for (int i = n; i < 0; i++) sum += mix(i);
        // The counter wraps around twice before it meets the bound.
        for (int i = 0; i < Integer.MAX_VALUE - (1 << 20); i += (1 << 22) + 12345) sum += mix(i);
        System.out.println(sum);
    }

    static void reductions(int n) {
        int sum = 17, product = 3, parity = 5, all = -1, any = 1 << 31, least = 1 << 29, most = -4;
        long wide = Long.MAX_VALUE - 5;
        boolean found = false, missing = false;
        for (int i = 0; i < n; i++) { // expect: parallel
            int x = mix(i);
            if (x % 3 == 0) continue;
            sum -= x;
            product *= x | 1;
            parity ^= x;
            all &= x | 0x7ff0ffff;
            any |= x & 0x1010;
            least = Math.min(least, -x);
            most = Math.max(most, x);
            wide += x;
            if (x % 97 == 1) found = true;
            if (x < 0) missing = true;
        }
        System.out.println(sum + " " + product + " " + parity + " " + all + " " + any + " " + least + " " + most);
        System.out.println(wide + " " + found + " " + missing);
    }

    static void walks(int n) {
        Cell head = null;
        for (int i = 0; i < n; i++) {
            Cell cell = new Cell();
            cell.next = head;
            head = cell;
        }
        int position = 0;
        for (Cell cell = head; cell != null; cell = cell.next) cell.value = mix(position++); // expect: parallel
        Cell last = head;
        for (; last.next != null; last = last.next) last.value += mix(last.value); // expect: parallel
        long sum = last.value;
        for (Cell cell = head; cell != null; cell = cell.next) sum = sum * 31 + cell.value;
        System.out.println(position + " " + sum);
    }

    public static void main(String[] args) {
        for (int n : new int[] {1, 2, 3, 700}) {
            counters(n);
            edges(n);
            reductions(n);
            walks(n);
        }
    }
}
