/** A triangulation, known by the two edges of its convex hull that leave its leftmost and rightmost points. */
class Hull {
    private Edge fromLeftmost;
    private Edge fromRightmost;

    Hull(Edge fromLeftmost, Edge fromRightmost) {
        this.fromLeftmost = fromLeftmost;
        this.fromRightmost = fromRightmost;
    }

    Edge fromLeftmost() {
        return fromLeftmost;
    }

    Edge fromRightmost() {
        return fromRightmost;
    }
}
