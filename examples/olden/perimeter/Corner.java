/** Which quarter of its parent a region is. There is one shared object for each. */
abstract class Corner {
    static final Corner NORTH_WEST = new NorthWest();
    static final Corner NORTH_EAST = new NorthEast();
    static final Corner SOUTH_WEST = new SouthWest();
    static final Corner SOUTH_EAST = new SouthEast();

    /** Whether this quarter lies along that side of the parent. */
    abstract boolean touches(int side);

    /** The quarter that faces this one across that side. */
    abstract Corner mirror(int side);

    abstract Region of(Region parent);
}

class NorthWest extends Corner {
    boolean touches(int side) {
        return side == Region.NORTH || side == Region.WEST;
    }

    Corner mirror(int side) {
        return side == Region.WEST || side == Region.EAST ? NORTH_EAST : SOUTH_WEST;
    }

    Region of(Region parent) {
        return parent.northWest;
    }
}

class NorthEast extends Corner {
    boolean touches(int side) {
        return side == Region.NORTH || side == Region.EAST;
    }

    Corner mirror(int side) {
        return side == Region.WEST || side == Region.EAST ? NORTH_WEST : SOUTH_EAST;
    }

    Region of(Region parent) {
        return parent.northEast;
    }
}

class SouthWest extends Corner {
    boolean touches(int side) {
        return side == Region.SOUTH || side == Region.WEST;
    }

    Corner mirror(int side) {
        return side == Region.WEST || side == Region.EAST ? SOUTH_EAST : NORTH_WEST;
    }

    Region of(Region parent) {
        return parent.southWest;
    }
}

class SouthEast extends Corner {
    boolean touches(int side) {
        return side == Region.SOUTH || side == Region.EAST;
    }

    Corner mirror(int side) {
        return side == Region.WEST || side == Region.EAST ? SOUTH_WEST : NORTH_EAST;
    }

    Region of(Region parent) {
        return parent.southEast;
    }
}
