import java.util.Enumeration;

/** Two lists of points. Each point depends only on points of the other list. */
final class Mesh {
    Point electric;
    Point magnetic;

    Mesh(Point electric, Point magnetic) {
        this.electric = electric;
        this.magnetic = magnetic;
    }

    static Mesh create(int pointCount, int degree) {
        Point.seed(4711);
        Point[] magneticTable = Point.makeTable(pointCount, degree);
        Point[] electricTable = Point.makeTable(pointCount, degree);

        for (Enumeration e = magneticTable[0].elements(); e.hasMoreElements(); ) {
            Point point = (Point) e.nextElement();
            point.chooseTargets(electricTable);
        }
        for (Enumeration e = electricTable[0].elements(); e.hasMoreElements(); ) {
            Point point = (Point) e.nextElement();
            point.chooseTargets(magneticTable);
        }

        for (Enumeration e = magneticTable[0].elements(); e.hasMoreElements(); ) {
            Point point = (Point) e.nextElement();
            point.allocateSources();
        }
        for (Enumeration e = electricTable[0].elements(); e.hasMoreElements(); ) {
            Point point = (Point) e.nextElement();
            point.allocateSources();
        }

        for (Enumeration e = magneticTable[0].elements(); e.hasMoreElements(); ) {
            Point point = (Point) e.nextElement();
            point.announceToTargets();
        }
        for (Enumeration e = electricTable[0].elements(); e.hasMoreElements(); ) {
            Point point = (Point) e.nextElement();
            point.announceToTargets();
        }

        return new Mesh(electricTable[0], magneticTable[0]);
    }

    /** One time step: the electric field from the magnetic one, and then the other way round. */
    void advance() {
        for (Enumeration e = electric.elements(); e.hasMoreElements(); ) { // expect: parallel
            Point point = (Point) e.nextElement();
            point.update();
        }
        for (Enumeration e = magnetic.elements(); e.hasMoreElements(); ) { // expect: parallel
            Point point = (Point) e.nextElement();
            point.update();
        }
    }

    long checksum() {
        return fold(magnetic, fold(electric, 0));
    }

    private static long fold(Point first, long sum) {
        for (Enumeration e = first.elements(); e.hasMoreElements(); ) {
            Point point = (Point) e.nextElement();
            sum = sum * 31 + Double.doubleToLongBits(point.value);
        }
        return sum;
    }
}
