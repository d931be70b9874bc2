/** One of the four directed edges of a quad-edge: an edge, its dual, and the reverse of each. */
class Edge {
    private Edge quad[];
    private int place;
    private Site origin;
    private Edge next;

    Edge(Site origin, Edge quad[], int place) {
        this.origin = origin;
        this.quad = quad;
        this.place = place;
    }

    static Edge create(Site origin, Site destination) {
        Edge quad[] = new Edge[4];
        quad[0] = new Edge(origin, quad, 0);
        quad[1] = new Edge(null, quad, 1);
        quad[2] = new Edge(destination, quad, 2);
        quad[3] = new Edge(null, quad, 3);
        quad[0].next = quad[0];
        quad[1].next = quad[3];
        quad[2].next = quad[2];
        quad[3].next = quad[1];
        return quad[0];
    }

    Edge rotated() {
        return quad[(place + 1) % 4];
    }

    Edge reversed() {
        return quad[(place + 2) % 4];
    }

    Edge rotatedBack() {
        return quad[(place + 3) % 4];
    }

    Site origin() {
        return origin;
    }

    Site destination() {
        return reversed().origin;
    }

    Edge nextAroundOrigin() {
        return next;
    }

    Edge previousAroundOrigin() {
        return rotated().next.rotated();
    }

    Edge nextAroundLeftFace() {
        return rotatedBack().next.rotated();
    }

    Edge previousAroundRightFace() {
        return reversed().next;
    }

    boolean hasOnLeft(Site site) {
        return site.turnsLeft(origin(), destination());
    }

    boolean hasOnRight(Site site) {
        return site.turnsLeft(destination(), origin());
    }

    /** Joins the rings around the two origins if they are apart, and parts them if they are one. */
    void splice(Edge other) {
        next.rotated().exchangeNext(other.next.rotated());
        exchangeNext(other);
    }

    private void exchangeNext(Edge other) {
        Edge kept = next;
        next = other.next;
        other.next = kept;
    }

    /** A new edge from this one's destination to the other's origin. */
    Edge connectTo(Edge other) {
        Edge edge = create(destination(), other.origin());
        edge.splice(nextAroundLeftFace());
        edge.reversed().splice(other);
        return edge;
    }

    void delete() {
        splice(previousAroundOrigin());
        reversed().splice(reversed().previousAroundOrigin());
    }

    /** Sews two neighbouring triangulations together, upwards from their lower common tangent. */
    static Hull merge(Hull left, Hull right) {
        Edge leftInner = left.fromRightmost();
        Edge rightInner = right.fromLeftmost();
        while (true) {
            if (leftInner.hasOnLeft(rightInner.origin())) leftInner = leftInner.nextAroundLeftFace();
            else if (rightInner.hasOnRight(leftInner.origin())) rightInner = rightInner.previousAroundRightFace();
            else break;
        }

        Edge base = rightInner.reversed().connectTo(leftInner);
        Edge leftOuter = leftInner.origin() == left.fromLeftmost().origin() ? base.reversed() : left.fromLeftmost();
        Edge rightOuter = rightInner.origin() == right.fromRightmost().origin() ? base : right.fromRightmost();

        while (true) {
            Edge leftCandidate = base.candidate(base.reversed().nextAroundOrigin(), true);
            Edge rightCandidate = base.candidate(base.previousAroundOrigin(), false);
            if (leftCandidate == null && rightCandidate == null) return new Hull(leftOuter, rightOuter);
            boolean takesRight = leftCandidate == null
                    || rightCandidate != null && base.circleHolds(leftCandidate, rightCandidate);
            if (takesRight) base = rightCandidate.connectTo(base.reversed());
            else base = base.reversed().connectTo(leftCandidate.reversed());
        }
    }

    /** The edge on one side that may form the next triangle above this base, once those in its way are deleted. */
    private Edge candidate(Edge edge, boolean isLeft) {
        if (!hasOnRight(edge.destination())) return null;
        while (true) {
            Edge following = isLeft ? edge.nextAroundOrigin() : edge.previousAroundOrigin();
            if (!circleHolds(edge, following)) return hasOnRight(edge.destination()) ? edge : null;
            edge.delete();
            edge = following;
        }
    }

    /** Whether the circle through this base and one edge's destination holds the other's destination. */
    private boolean circleHolds(Edge through, Edge other) {
        return other.destination().isInCircle(destination(), origin(), through.destination());
    }
}
