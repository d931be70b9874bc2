// A bounds check whose failure is caught inside the loop does not keep its counter from wrapping.
public class CaughtBoundsCheck {
    static int w(int x) { for (int k = 0; k < 50; k++) x = x * 31 + k; return x; }

    public static void main(String[] args) {
        int[] a = new int[900], z = new int[1];
        for (int i = 0; i < 20; i++) { // expect: not-parallel
            int first = Integer.MIN_VALUE + 4, c = 0;
            for (int j = first; j > first - 4; j -= 5) {
                try { c += z[j]; } catch (RuntimeException e) { }
                if (++c > 4) break;
                int x = 100 + i * 5 + j - first;
                a[x] = w(a[x] + i);
            }
        }
        System.out.println(java.util.Arrays.hashCode(a));
    }
}
