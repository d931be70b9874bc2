/** A square outside the shape. */
class White extends Region {
    White(Corner corner, Region parent) {
        super(corner, parent);
    }

    int perimeter(int side) {
        return 0;
    }

    int whiteAlong(Corner first, Corner second, int side) {
        return side;
    }
}
