// Carves a maze, then solves it by breadth-first search and by A*.
import static java.lang.Math.abs;

import java.util.*;

public class MazeSearch {
    enum Direction {
        UP(-1, 0), RIGHT(0, 1), DOWN(1, 0), LEFT(0, -1);

        final int dr, dc;

        Direction(int dr, int dc) {
            this.dr = dr;
            this.dc = dc;
        }
    }

    record Cell(int row, int col) {
        Cell step(Direction d, int times) { return new Cell(row + d.dr * times, col + d.dc * times); }

        int distanceTo(Cell other) { return abs(row - other.row) + abs(col - other.col); }
    }

    private static final char WALL = '#';
    private final char[][] grid;
    private int expanded;

    MazeSearch(int rows, int cols, Random random) {
        grid = new char[rows][cols];
        for (char[] row : grid) Arrays.fill(row, WALL);
        Stack<Cell> trail = new Stack<>();
        open(trail.push(new Cell(1, 1)));
        carving:
        while (!trail.isEmpty()) {
            Cell here = trail.peek();
            List<Direction> directions = Arrays.asList(Direction.values());
            Collections.shuffle(directions, random);
            for (Direction d : directions) {
                Cell next = here.step(d, 2);
                if (inside(next) && grid[next.row][next.col] == WALL) {
                    open(here.step(d, 1));
                    open(trail.push(next));
                    continue carving;
                }
            }
            trail.pop();
        }
        for (int i = 0; i < 20; i++) open(new Cell(random.nextInt(1, rows - 1), random.nextInt(1, cols - 1)));
    }

    private void open(Cell c) { grid[c.row()][c.col()] = ' '; }

    private boolean inside(Cell c) { return c.row > 0 && c.col > 0 && c.row < grid.length && c.col < grid[0].length; }

    private Iterable<Cell> neighbours(Cell c) {
        var result = new ArrayList<Cell>(4);
        for (var d : Direction.values()) {
            var next = c.step(d, 1);
            if (grid[next.row][next.col] != WALL) result.add(next);
        }
        expanded++;
        return result;
    }

    private static List<Cell> trace(Map<Cell, Cell> cameFrom, Cell goal) {
        LinkedList<Cell> path = new LinkedList<>();
        for (Cell c = goal; c != null; c = cameFrom.get(c)) path.addFirst(c);
        return path;
    }

    List<Cell> breadthFirst(Cell start, Cell goal) {
        Map<Cell, Cell> cameFrom = new HashMap<>();
        Queue<Cell> queue = new LinkedList<>(List.of(start));
        cameFrom.put(start, null);
        while (!queue.isEmpty()) {
            Cell c = queue.remove();
            if (c.equals(goal)) return trace(cameFrom, goal);
            for (Cell next : neighbours(c)) {
                if (!cameFrom.containsKey(next)) {
                    cameFrom.put(next, c);
                    queue.offer(next);
                }
            }
        }
        return Collections.emptyList();
    }

    List<Cell> aStar(Cell start, Cell goal) {
        record Open(Cell cell, int cost, int estimate) {}
        Map<Cell, Cell> cameFrom = new HashMap<>();
        Map<Cell, Integer> best = new HashMap<>(Map.of(start, 0));
        PriorityQueue<Open> frontier = new PriorityQueue<>(Comparator.comparingInt(Open::estimate).thenComparing(o -> -o.cost));
        frontier.add(new Open(start, 0, 0));
        while (!frontier.isEmpty()) {
            Open o = frontier.poll();
            if (o.cell.equals(goal)) return trace(cameFrom, goal);
            for (Cell next : neighbours(o.cell)) {
                if (o.cost + 1 < best.getOrDefault(next, Integer.MAX_VALUE)) {
                    best.put(next, o.cost + 1);
                    cameFrom.put(next, o.cell);
                    frontier.add(new Open(next, o.cost + 1, o.cost + 1 + next.distanceTo(goal)));
                }
            }
        }
        return List.of();
    }

    public static void main(String[] args) {
        MazeSearch maze = new MazeSearch(15, 41, new Random(6));
        Cell start = new Cell(1, 1), goal = new Cell(13, 39);
        System.out.println("BFS: " + maze.breadthFirst(start, goal).size() + " cells, " + maze.expanded + " expanded");
        maze.expanded = 0;
        List<Cell> path = maze.aStar(start, goal);
        System.out.println("A*: " + path.size() + " cells, " + maze.expanded + " expanded, via " + path.get(path.size() / 2));
        path.forEach(c -> maze.grid[c.row][c.col] = '.');
        for (char[] row : maze.grid) System.out.println(row);
    }
}
