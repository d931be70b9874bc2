/** Counts the ways to place queens so that none attacks another. Arguments: the sides of the boards to try. */
public class Queens {
    static boolean isSafe(int[] columns, int row, int column) {
        for (int earlier = 0; earlier < row; earlier++) {
            int apart = columns[earlier] - column;
            if (apart == 0 || Math.abs(apart) == row - earlier) return false;
        }
        return true;
    }

    /** The solutions that start with these columns in the rows before this one. */
    static long count(int[] columns, int row) {
        if (row == columns.length) return 1;
        long solutions = 0;
        for (int column = 0; column < columns.length; column++) {
            if (isSafe(columns, row, column)) {
                int[] extended = columns.clone();
                extended[row] = column;
                solutions += count(extended, row + 1);
            }
        }
        return solutions;
    }

    public static void main(String[] args) {
        String[] sides = args.length > 0 ? args : new String[] {"13"};
        for (String text : sides) {
            int side = Integer.parseInt(text);
            System.out.println(side + " queens: " + count(new int[side], 0));
        }
    }
}
