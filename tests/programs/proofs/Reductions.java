// Exact reductions, and variables that only look like them.
public class Reductions {
    static int calls;
    static long visited;

    static int mix(int x) {
        for (int k = 0; k < 12; k++) x = x * 1103515245 + k;
        return x >>> 8;
    }

    static int counted(int x) {
        calls++;
        return mix(x);
    }

    static int search(int depth) {
        visited++;
        if (depth == 0) return 1;
        return search(depth - 1) + search(depth - 1);
    }

    public static void main(String[] args) {
        int n = 200;
        int least = 1 << 30, most = -5, bits = 1, parity = 3;
        long product = 7, balance = 100;
        boolean found = false, all = true;
        for (int i = 0; i < n; i++) { // expect: parallel
            int x = mix(i);
            if (x < least) least = x;
            most = x >= most ? x : most;
            bits |= x & 0x5555;
            parity ^= x;
            product *= x | 1;
            if (x % 3 == 0) balance -= x;
            else for (int k = 0; k < 3; k++) balance += k;
            if (x % 97 == 0) found = true;
            all &= x > 10;
        }
        System.out.println(least + " " + most + " " + bits + " " + parity + " " + product + " " + balance + " " + found + " " + all);

        int flipped = 5, mixed = 1, reset = 0, doubled = 1, state = 0, near = 0;
        byte narrow = 0;
        for (int i = 0; i < n; i++) flipped = mix(i) - flipped; // expect: not-parallel
        for (int i = 0; i < n; i++) mixed = i % 2 == 0 ? mixed + mix(i) : mixed ^ mix(i); // expect: not-parallel
        for (int i = 0; i < n; i++) reset = mix(i) % 50 == 0 ? 0 : reset + 1; // expect: not-parallel
        for (int i = 0; i < n; i++) doubled = doubled + mix(i) + doubled; // expect: not-parallel
        for (int i = 0; i < n; i++) narrow = (byte) Math.max(narrow, mix(i)); // expect: not-parallel
        for (int i = 0; i < n; i++) { // expect: not-parallel
            if (mix(i) % 7 == 0) state = 1;
            else if (mix(i) % 7 == 1) state = 2;
        }
        for (int i = 0; i < n; i++) { // expect: not-parallel
            int x = mix(i);
            if (x > near) near = x - 1000;
        }
        System.out.println(flipped + " " + mixed + " " + reset + " " + doubled + " " + narrow + " " + state + " " + near);

        long total = 0;
        for (int i = 0; i < n; i++) total += counted(i); // expect: not-serial
        System.out.println(total + " " + calls + " " + search(8) + " " + visited);

        double area = 0;
        for (double x = 0; x < 1; x += 0.01) area += Math.sqrt(1 - x * x) * Math.exp(x); // expect: not-serial
        System.out.println((float) area);
    }
}
