/** A square part of the image: all black, all white, or mixed and cut into four. */
abstract class Region {
    static final int NORTH = 0;
    static final int EAST = 1;
    static final int SOUTH = 2;
    static final int WEST = 3;

    static double innerRadius;
    static double outerRadius;

    protected Corner corner;
    protected Region parent;
    protected Region northWest;
    protected Region northEast;
    protected Region southWest;
    protected Region southEast;

    Region(Corner corner, Region parent) {
        this.corner = corner;
        this.parent = parent;
    }

    /** The length of the border between black and white that belongs to the black squares here. */
    abstract int perimeter(int side);

    /** How much is white along the side where these two quarters lie. */
    abstract int whiteAlong(Corner first, Corner second, int side);

    /** The tree for the square whose south-west corner is at (x, y). */
    static Region create(int side, int x, int y, Region parent, Corner corner) {
        double nearest = length(nearestToZero(x, x + side), nearestToZero(y, y + side));
        double farthest = length(Math.max(-x, x + side), Math.max(-y, y + side));
        Region region;
        if (farthest <= innerRadius || nearest >= outerRadius) {
            region = new White(corner, parent);
        } else if (side == 1 || (nearest >= innerRadius && farthest <= outerRadius)) {
            region = new Black(corner, parent);
        } else {
            region = new Mixed(corner, parent);
            side = side / 2;
            Region southWest = create(side, x, y, region, Corner.SOUTH_WEST);
            Region southEast = create(side, x + side, y, region, Corner.SOUTH_EAST);
            Region northEast = create(side, x + side, y + side, region, Corner.NORTH_EAST);
            Region northWest = create(side, x, y + side, region, Corner.NORTH_WEST);
            region.setQuarters(northWest, northEast, southWest, southEast);
        }
        return region;
    }

    private static int nearestToZero(int low, int high) {
        return Math.max(low, Math.min(high, 0));
    }

    private static double length(double x, double y) {
        return Math.sqrt(x * x + y * y);
    }

    protected void setQuarters(Region northWest, Region northEast, Region southWest, Region southEast) {
        this.northWest = northWest;
        this.northEast = northEast;
        this.southWest = southWest;
        this.southEast = southEast;
    }

    /** The smallest region across that side that is no smaller than this one, or null at the image's edge. */
    Region neighbour(int side) {
        Region across;
        if (parent != null && corner.touches(side)) across = parent.neighbour(side);
        else across = parent;
        if (across != null && across instanceof Mixed) return corner.mirror(side).of(across);
        return across;
    }

    int countLeaves() {
        if (northWest == null && northEast == null && southWest == null && southEast == null) return 1;
        return southWest.countLeaves() + southEast.countLeaves() + northEast.countLeaves() + northWest.countLeaves();
    }

    public String toString() {
        return getClass().getName() + " " + corner.getClass().getName();
    }
}
