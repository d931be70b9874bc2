// Recursion as deep as the JVM's works, and endless recursion can be caught again and again.
public class DeepRecursion {
    interface Step { long take(long depth); }

    static Step even = depth -> 1 + DeepRecursion.odd.take(depth + 1);
    static Step odd = depth -> 2 + even.take(depth + 1);
    static int open;

    static int[] build(int depth) {
        int[] mine = {depth};
        if (depth > 0) mine[0] += build(depth - 1)[0];
        return mine;
    }

    static void endless() {
        open++;
        try {
            endless();
        } finally {
            open--;
        }
    }

    public static void main(String[] args) {
        System.out.println(build(6000)[0]);
        for (int round = 0; round < 2; round++) {
            try {
                System.out.println(even.take(0));
            } catch (StackOverflowError e) {
                System.out.println("overflow " + round);
            }
        }
        try {
            endless();
        } catch (StackOverflowError e) {
            System.out.println("still open: " + open);
        }
    }
}
