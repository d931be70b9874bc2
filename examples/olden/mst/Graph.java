/** A complete graph with scrambled edge lengths. Its vertices are both in an array and linked. */
class Graph {
    private static final int LONGEST = 65536;

    private Vertex[] vertices;

    Graph(int size) {
        vertices = new Vertex[size];
        Vertex following = null;
        for (int i = size - 1; i >= 0; i--) {
            Vertex vertex = vertices[i] = new Vertex(following, size);
            following = vertex;
        }
        addEdges(size);
    }

    Vertex first() {
        return vertices[0];
    }

    private void addEdges(int size) {
        int position = 0;
        for (Vertex vertex = vertices[0]; vertex != null; vertex = vertex.next()) { // expect: parallel
            Table edges = vertex.edges();
            for (int i = 0; i < size; i++) {
                if (i != position) {
                    int length = edgeLength(i, position, size);
                    edges.put(vertices[i], new Integer(length));
                }
            }
            position++;
        }
    }

    private int edgeLength(int a, int b, int size) {
        int low = a < b ? a : b;
        int high = a < b ? b : a;
        return scramble(low * size + high) % LONGEST + 1;
    }

    private static int scramble(int seed) {
        int mixed = (seed + 1) * 0x2c1b3c6d;
        mixed = (mixed ^ (mixed >>> 12)) * 0x297a2d39;
        return (mixed ^ (mixed >>> 15)) >>> 1;
    }
}
