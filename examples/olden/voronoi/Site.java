/** One of the given points, and a node of a tree that holds them in the order of x. */
class Site extends Vec {
    static long seed;

    private Site left;
    private Site right;

    Site(double x, double y) {
        super(x, y);
    }

    private static double nextRandom() {
        seed = seed * 6364136223846793005L + 1442695040888963407L;
        return ((seed >>> 12) + 0.5) / (1L << 52);
    }

    /** A tree of points to the left of the frontier, which moves past them. */
    static Site scatter(int count, Frontier frontier, int total) {
        if (count < 1) return null;
        Site right = scatter((count - 1) / 2, frontier, total);
        frontier.x -= (0.1 + 1.8 * nextRandom()) / total;
        Site site = new Site(frontier.x, nextRandom());
        site.right = right;
        site.left = scatter(count / 2, frontier, total);
        return site;
    }

    /** Triangulates this subtree together with one more point to the right of it. */
    Hull triangulate(Site extra) {
        if (left != null && right != null) {
            Hull rightHalf = right.triangulate(extra);
            Hull leftHalf = left.triangulate(this);
            return Edge.merge(leftHalf, rightHalf);
        }
        if (left == null) {
            Edge only = Edge.create(this, extra);
            return new Hull(only, only.reversed());
        }

        Edge first = Edge.create(left, this);
        Edge second = Edge.create(this, extra);
        first.reversed().splice(second);
        if (left.turnsLeft(extra, this)) {
            Edge closing = second.connectTo(first);
            return new Hull(closing.reversed(), closing);
        }
        if (left.turnsLeft(this, extra)) second.connectTo(first);
        return new Hull(first, second.reversed());
    }

    /** Whether this point, b and c are in counterclockwise order. */
    boolean turnsLeft(Site b, Site c) {
        return (b.x - x) * (c.y - y) - (b.y - y) * (c.x - x) > 0.0;
    }

    /** Whether this point is inside the circle through three others in counterclockwise order. */
    boolean isInCircle(Site a, Site b, Site c) {
        Vec toA = a.minus(this);
        Vec toB = b.minus(this);
        Vec toC = c.minus(this);
        return toA.square() * toB.cross(toC) + toB.square() * toC.cross(toA) + toC.square() * toA.cross(toB) > 0.0;
    }

    Vec circumcentre(Site b, Site c) {
        Vec toB = b.minus(this);
        Vec toC = c.minus(this);
        Vec offset = toC.times(toB.square()).minus(toB.times(toC.square())).quarterTurn();
        return plus(offset.times(-0.5 / toB.cross(toC)));
    }
}
