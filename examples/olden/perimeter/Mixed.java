/** A square that the shape's border crosses. */
class Mixed extends Region {
    Mixed(Corner corner, Region parent) {
        super(corner, parent);
    }

    int perimeter(int side) {
        side = side / 2;
        int total = southWest.perimeter(side); // expect: parallel
        total += southEast.perimeter(side);
        total += northEast.perimeter(side);
        total += northWest.perimeter(side);
        return total;
    }

    int whiteAlong(Corner first, Corner second, int side) {
        Region one = first.of(this);
        Region other = second.of(this);
        side = side / 2;
        return one.whiteAlong(first, second, side) + other.whiteAlong(first, second, side);
    }
}
