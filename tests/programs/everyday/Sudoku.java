// Solves sudokus by propagation and backtracking on the most constrained cell.
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

public class Sudoku implements Cloneable {
    private static final int N = 9;
    private static final List<int[]> UNITS = new ArrayList<>();
    private static long guesses;

    static {
        for (int u = 0; u < N; u++) {
            int[] row = new int[N], column = new int[N], box = new int[N];
            for (int k = 0; k < N; k++) {
                row[k] = u * N + k;
                column[k] = k * N + u;
                box[k] = (u / 3 * 3 + k / 3) * N + u % 3 * 3 + k % 3;
            }
            UNITS.addAll(List.of(row, column, box));
        }
    }

    private byte[] cells = new byte[N * N];

    Sudoku(String digits) {
        if (digits.length() != N * N) throw new IllegalArgumentException("need 81 cells, got " + digits.length());
        for (int i = 0; i < cells.length; i++) {
            char c = digits.charAt(i);
            cells[i] = (byte) (c == '.' ? 0 : Character.getNumericValue(c));
        }
    }

    @Override
    public Sudoku clone() {
        try {
            Sudoku copy = (Sudoku) super.clone();
            copy.cells = cells.clone();
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    BitSet candidates(int cell) {
        BitSet free = new BitSet(N + 1);
        free.set(1, N + 1);
        for (int[] unit : UNITS) {
            if (Arrays.binarySearch(unit, cell) < 0) continue;
            for (int other : unit) free.clear(cells[other]);
        }
        return free;
    }

    Sudoku solve() {
        int bestCell = -1;
        BitSet best = null;
        for (int cell = 0; cell < cells.length; cell++) {
            if (cells[cell] != 0) continue;
            BitSet options = candidates(cell);
            if (best == null || options.cardinality() < best.cardinality()) {
                best = options;
                bestCell = cell;
                if (best.cardinality() <= 1) break;
            }
        }
        if (best == null) return this;
        for (int digit = best.nextSetBit(0); digit >= 0; digit = best.nextSetBit(digit + 1)) {
            if (best.cardinality() > 1) guesses++;
            Sudoku next = clone();
            next.cells[bestCell] = (byte) digit;
            Sudoku solved = next.solve();
            if (solved != null) return solved;
        }
        return null;
    }

    boolean isValid() {
        for (int[] unit : UNITS) {
            int seen = 0;
            for (int cell : unit) seen |= 1 << cells[cell];
            if (seen != 0b11_1111_1110) return false;
        }
        return true;
    }

    @Override
    public String toString() {
        StringBuffer sb = new StringBuffer();
        for (int i = 0; i < cells.length; i++) {
            if (i > 0 && i % 27 == 0) sb.append("-".repeat(21)).append(System.lineSeparator());
            sb.append(cells[i]).append(i % N == 8 ? "\n" : i % 3 == 2 ? " | " : " ");
        }
        return sb.toString().stripTrailing();
    }

    public static void main(String... args) {
        String[] puzzles = {
            "1..4..7...5..8..2...9..3..62..5..8...6..9..3...1..4..73..6..9...7..1..4...2..5..8",
            "12345678.........9" + ".".repeat(63),
            "123",
        };
        for (String puzzle : puzzles) {
            guesses = 0;
            try {
                Sudoku solved = new Sudoku(puzzle).solve();
                assert solved == null || solved.isValid() : "bad solution";
                System.out.println(solved == null ? "no solution" : solved + "\nvalid: " + solved.isValid() + ", guesses: " + guesses);
            } catch (IllegalArgumentException e) {
                System.out.println("rejected: " + e.getMessage());
            }
        }
    }
}
