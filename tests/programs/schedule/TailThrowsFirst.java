// The tail throws in iteration 3, whose bulk then never ends, and neither does any later one's.
// exit: 1
// stderr: IllegalStateException
public class TailThrowsFirst {
    static int settle(int x, int stride) {
        while (x < 1000) x += stride;
        return x;
    }

    public static void main(String[] args) {
        int[] out = new int[64];
        double level = 1;
        System.out.println("start");
        for (int i = 0; i < out.length; i++) { // expect: not-serial
            level = level * 1.5 + i;
            if (level > 12) throw new IllegalStateException("too high");
            out[i] = settle(i, i < 3 ? 1 : 0);
        }
        System.out.println("never " + out[0]);
    }
}
