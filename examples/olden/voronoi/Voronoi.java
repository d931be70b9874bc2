import java.util.Hashtable;
import java.util.Stack;

/**
 * The Voronoi diagram of random points, as the dual of a Delaunay triangulation found by divide and conquer.
 *
 * <p>Option: -n points.
 */
public class Voronoi {
    public static void main(String args[]) {
        int count = 220000;
        if (args.length != 0) {
            count = args[0].equals("-n") && args.length == 2 ? new Integer(args[1]).intValue() : 0;
        }
        if (count < 2) {
            System.err.println("usage: Voronoi [-n points, at least 2]");
            System.exit(2);
        }

        // The tree holds all the points but the rightmost, which travels beside it.
        Site.seed = 1985;
        Site rightmost = Site.scatter(1, new Frontier(1.0), count);
        Site tree = Site.scatter(count - 1, new Frontier(rightmost.x()), count);
        describeDiagram(tree.triangulate(rightmost).fromLeftmost());
    }

    /** Visits each edge from both ends, and folds in the diagram's vertex to the left of it. */
    private static void describeDiagram(Edge start) {
        Stack pending = new Stack();
        Hashtable seen = new Hashtable();
        int edges = 0;
        long checksum = 0;
        pending.push(start);
        while (!pending.empty()) {
            Edge first = (Edge) pending.pop();
            Boolean done = (Boolean) seen.get(first.origin());
            if (done != null && done.booleanValue()) continue;
            seen.put(first.origin(), new Boolean(true));

            Edge edge = first;
            do {
                Edge following = edge.nextAroundOrigin();
                if (edge.origin().turnsLeft(edge.destination(), following.destination())) {
                    Vec centre = edge.origin().circumcentre(edge.destination(), following.destination());
                    checksum = checksum * 31 + Double.doubleToLongBits(centre.x() + centre.y());
                }
                edges++;
                pending.push(edge.reversed());
                edge = following;
            } while (edge != first);
        }
        System.out.println("points " + seen.size() + " edges " + edges / 2);
        System.out.println("checksum " + checksum);
    }
}
