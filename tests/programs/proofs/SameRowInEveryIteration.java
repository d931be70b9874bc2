// A check that `distances[i]` differs from one iteration to the next could never pass.
public class SameRowInEveryIteration {
    public static void main(String[] args) {
        int size = 12 + args.length;
        int[][] distances = new int[size][size];
        for (int i = 0; i < size * size; i++) distances[i / size][i % size] = i * 37 % 23;
        for (int k = 0; k < size; k++) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) { // expect: serial
                    distances[i][j] = Math.min(distances[i][j], distances[i][k] + distances[k][j]);
                }
            }
        }
        for (int[] row : distances) System.out.println(java.util.Arrays.toString(row));
    }
}
