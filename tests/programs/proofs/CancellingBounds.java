// Two inner bounds cancel as polynomials, but one of them wraps, so the inner range only looks empty.
public class CancellingBounds {
    static int w(int x) { for (int k = 0; k < 50; k++) x = x * 31 + k; return x; }

    public static void main(String[] args) {
        int[] a = new int[90];
        fill(a, Integer.MAX_VALUE - args.length);
        System.out.println(java.util.Arrays.hashCode(a));
    }

    static void fill(int[] a, int n) {
        for (int i = 0; i < 20; i++) { // expect: not-parallel
            for (int j = 0; j < n; j++) {
                if (j > 3) break;
                for (int k = 0; k < -2 - n; k++) {
                    if (k > 3) break;
                    a[i + j + k] = w(a[i + j + k] + i);
                }
            }
        }
    }
}
