/**
 * The weight of a minimum spanning tree of a complete graph, grown one vertex at a time.
 *
 * <p>Option: -v vertices.
 */
public class Mst {
    private static int vertexCount = 2400;

    /** The vertices that are not yet in the tree, and perhaps the one that has just joined it. */
    private static Vertex outside = null;

    public static void main(String args[]) {
        if (args.length == 2 && args[0].equals("-v")) vertexCount = new Integer(args[1]).intValue();
        else if (args.length != 0) vertexCount = 0;
        if (vertexCount < 4) {
            System.err.println("usage: Mst [-v vertices, at least 4]");
            System.exit(2);
        }
        Graph graph = new Graph(vertexCount);
        System.out.println("checksum " + spanningWeight(graph, vertexCount));
    }

    static int spanningWeight(Graph graph, int remaining) {
        int weight = 0;
        Vertex joined = graph.first();
        outside = joined.next();
        remaining--;
        while (remaining != 0) {
            Nearest nearest = findNearest(joined);
            joined = nearest.vertex();
            weight += nearest.distance();
            remaining--;
        }
        return weight;
    }

    private static Nearest findNearest(Vertex joined) {
        if (joined == outside) outside = outside.next();
        return relax(joined, outside);
    }

    /** Lowers each distance by the edge to the vertex that has joined, unlinks that one, and finds the nearest. */
    private static Nearest relax(Vertex joined, Vertex first) {
        Nearest nearest = new Nearest();
        if (first == null) {
            nearest.setDistance(Vertex.FAR);
            return nearest;
        }

        nearest.setVertex(first);
        nearest.setDistance(first.distance());
        Object edge = first.edges().get(joined);
        if (edge != null) {
            int length = ((Integer) edge).intValue();
            if (length < nearest.distance()) {
                first.setDistance(length);
                nearest.setDistance(length);
            }
        } else {
            System.out.println("missing edge");
        }

        Vertex previous = first;
        for (Vertex vertex = first.next(); vertex != null; previous = vertex, vertex = vertex.next()) { // expect: not-serial
            if (vertex == joined) {
                Vertex after = vertex.next();
                previous.setNext(after);
            } else {
                Table edges = vertex.edges();
                int distance = vertex.distance();
                edge = edges.get(joined);
                if (edge != null) {
                    int length = ((Integer) edge).intValue();
                    if (length < distance) {
                        vertex.setDistance(length);
                        distance = length;
                    }
                } else {
                    System.out.println("missing edge");
                }
                if (distance < nearest.distance()) {
                    nearest.setVertex(vertex);
                    nearest.setDistance(distance);
                }
            }
        }
        return nearest;
    }
}
