// Two alpha-beta players of different depths play connect four, with a transposition table.
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

public class ConnectFour {
    static final int ROWS = 6, COLUMNS = 7, WIN = 100_000;
    static final int[] ORDER = {3, 2, 4, 1, 5, 0, 6};
    static final int[][] DIRECTIONS = {{0, 1}, {1, 0}, {1, 1}, {1, -1}};

    enum Disc {
        RED('X') {
            @Override Disc opponent() { return YELLOW; }
        },
        YELLOW('O') {
            @Override Disc opponent() { return RED; }
        };

        final char symbol;

        Disc(char symbol) { this.symbol = symbol; }

        abstract Disc opponent();
    }

    static class Board {
        private static final long[][][] KEYS = new long[ROWS][COLUMNS][2];

        static {
            Random random = new Random(4);
            for (long[][] row : KEYS) for (long[] cell : row) for (int i = 0; i < 2; i++) cell[i] = random.nextLong();
        }

        final Disc[][] cells = new Disc[ROWS][COLUMNS];
        final int[] heights = new int[COLUMNS];
        long key;
        int moves;

        void drop(int column, Disc disc) {
            key ^= KEYS[heights[column]][column][disc.ordinal()];
            cells[heights[column]++][column] = disc;
            moves++;
        }

        void undo(int column) {
            int row = --heights[column];
            key ^= KEYS[row][column][cells[row][column].ordinal()];
            cells[row][column] = null;
            moves--;
        }

        int score(Disc player) {
            int total = 0;
            for (int r = 0; r < ROWS; r++) {
                for (int c = 0; c < COLUMNS; c++) {
                    for (int[] d : DIRECTIONS) {
                        int endRow = r + 3 * d[0], endColumn = c + 3 * d[1];
                        if (endRow >= ROWS || endColumn < 0 || endColumn >= COLUMNS) continue;
                        int mine = 0, theirs = 0;
                        for (int k = 0; k < 4; k++) {
                            Disc disc = cells[r + k * d[0]][c + k * d[1]];
                            if (disc == player) mine++;
                            else if (disc != null) theirs++;
                        }
                        if (mine == 4 || theirs == 4) return Integer.signum(mine - theirs) * WIN;
                        if (mine == 0 || theirs == 0) total += mine * mine - theirs * theirs;
                    }
                }
            }
            return total;
        }

        void print() {
            for (int r = ROWS - 1; r >= 0; r--) {
                for (Disc disc : cells[r]) System.out.print(disc == null ? '.' : disc.symbol);
                System.out.println();
            }
        }
    }

    record Choice(int column, int score) {}

    static class Player {
        private final Map<Long, Integer> known = new HashMap<>();
        long nodes;

        Choice search(Board board, Disc disc, int depth, int alpha, int beta) {
            nodes++;
            int score = known.computeIfAbsent(board.key, k -> board.score(disc));
            if (Math.abs(score) == WIN) return new Choice(-1, score - depth);
            if (depth == 0 || board.moves == ROWS * COLUMNS) return new Choice(-1, score);
            Choice best = new Choice(-1, Integer.MIN_VALUE);
            for (int column : ORDER) {
                if (board.heights[column] == ROWS) continue;
                board.drop(column, disc);
                try {
                    int value = -search(board, disc.opponent(), depth - 1, -beta, -alpha).score();
                    if (value > best.score()) best = new Choice(column, value);
                    if ((alpha = Math.max(alpha, value)) >= beta) break;
                } finally {
                    board.undo(column);
                }
            }
            return best;
        }
    }

    public static void main(String[] args) {
        Board board = new Board();
        Player[] players = {new Player(), new Player()};
        Disc turn = Disc.valueOf("RED");
        String record = "";
        while (board.moves < ROWS * COLUMNS && Math.abs(board.score(turn)) != WIN) {
            Choice choice = players[turn.ordinal()].search(board, turn, turn == Disc.RED ? 4 : 2, -2 * WIN, 2 * WIN);
            board.drop(choice.column(), turn);
            record += (char) ('a' + choice.column());
            turn = turn.opponent();
        }
        board.print();
        System.out.println(record + ": " + (board.score(turn) == -WIN ? turn.opponent().name().toLowerCase() + " wins" : "a draw"));
        for (Player p : players) System.out.printf("%,d nodes, %,d positions%n", p.nodes, p.known.size());
    }
}
