/** A square inside the shape. */
class Black extends Region {
    Black(Corner corner, Region parent) {
        super(corner, parent);
    }

    int perimeter(int side) {
        int total = 0;
        total += exposed(neighbour(NORTH), Corner.SOUTH_EAST, Corner.SOUTH_WEST, side);
        total += exposed(neighbour(EAST), Corner.SOUTH_WEST, Corner.NORTH_WEST, side);
        total += exposed(neighbour(SOUTH), Corner.NORTH_WEST, Corner.NORTH_EAST, side);
        total += exposed(neighbour(WEST), Corner.NORTH_EAST, Corner.SOUTH_EAST, side);
        return total;
    }

    private static int exposed(Region neighbour, Corner first, Corner second, int side) {
        if (neighbour == null || neighbour instanceof White) return side;
        if (neighbour instanceof Mixed) return neighbour.whiteAlong(first, second, side);
        return 0;
    }

    int whiteAlong(Corner first, Corner second, int side) {
        return 0;
    }
}
