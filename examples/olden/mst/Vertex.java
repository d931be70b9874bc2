/** A vertex: a list cell with its distance from the tree and a table of its edges' lengths. */
class Vertex {
    static final int FAR = 9999999;

    private int distance;
    private Vertex next;
    private Table edges;

    Vertex(Vertex next, int vertexCount) {
        this.distance = FAR;
        this.next = next;
        this.edges = new Table(vertexCount / 4);
    }

    int distance() {
        return distance;
    }

    void setDistance(int distance) {
        this.distance = distance;
    }

    Vertex next() {
        return next;
    }

    void setNext(Vertex next) {
        this.next = next;
    }

    Table edges() {
        return edges;
    }
}
