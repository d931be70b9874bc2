/** The vertex nearest to the tree so far, and its distance. */
class Nearest {
    private Vertex vertex;
    private int distance;

    Vertex vertex() {
        return vertex;
    }

    void setVertex(Vertex vertex) {
        this.vertex = vertex;
    }

    int distance() {
        return distance;
    }

    void setDistance(int distance) {
        this.distance = distance;
    }
}
