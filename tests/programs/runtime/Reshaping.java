// Unrolling, fixed lengths, class tests in place of dispatch, and recursion inlined into itself.
public class Reshaping {
    static class Vector {
        double[] parts = new double[3];
        int[] ragged = new int[2];

        double dot(Vector other) {
            double sum = 0;
            for (int i = 0; i < parts.length; i++) sum += parts[i] * other.parts[i];
            return sum;
        }
    }

    interface Valued { int value(int n); }
    static class Base implements Valued { public int value(int n) { return n + 1; } }
    static class Inheriting extends Base {}
    static class Overriding extends Inheriting { public int value(int n) { return 100 / n; } }
    static class Deeper extends Overriding {}
    static class Unrelated implements Valued { public int value(int n) { return n < 2 ? n : value(n - 1) + value(n - 2); } }

    static int firstAbove(int[][] grid, int least) {
        int row, column = -1;
        search:
        for (row = 0; row < 3; row++) {
            for (column = 2; column >= 0; column--) {
                if (grid[row][column] > least) break search;
            }
        }
        return 10 * row + column;
    }

    static int descend(int depth, int[] visits) {
        visits[depth]++;
        try {
            return depth == 0 ? 1 / visits[9] : descend(depth - 1, visits) + 1;
        } catch (ArithmeticException e) {
            if (depth < 3) throw e;
            return 100 * depth;
        }
    }

    public static void main(String[] args) {
        Vector a = new Vector(), b = new Vector();
        for (int i = 0; i < 3; i++) a.parts[i] = i + 0.5;
        b.parts = a.parts.clone();
        b.ragged = new int[4];
        for (Vector v : new Vector[] {a, b}) System.out.println(v.dot(a) + " " + v.ragged.length);
        try {
            for (int i = 0; i <= 3; i++) b.parts[i] = -i;
        } catch (ArrayIndexOutOfBoundsException e) {
            System.out.println(e.getMessage() + " " + b.parts[2]);
        }

        int[][] grid = {{1, 2, 3}, {6, 5, 4}, {7, 9, 8}};
        for (int least = 0; least < 10; least++) System.out.print(firstAbove(grid, least) + " ");
        Valued[] all = {new Base(), new Inheriting(), new Overriding(), new Deeper(), new Unrelated(), null};
        for (int n = 0; n < 20; n += 10) {
            for (Valued valued : all) {
                try {
                    System.out.print(valued.value(n) + " ");
                } catch (ArithmeticException | NullPointerException e) {
                    System.out.print(e.getClass().getSimpleName() + " ");
                }
            }
        }
        System.out.println(descend(6, new int[10]) + " " + descend(7, new int[10]));
    }
}
