// Assignments to final variables that are wrong wherever control has been.
class Unassignable {
    static final int CONSTANT = 1;
    final int set = Integer.parseInt("1");
    final int blank;
    enum Level { LOW }
    record Point(int x) {
        void move() { x++; } // expect: error
    }

    Unassignable(Unassignable other) {
        blank = 1;
        set = 2; // expect: error
        other.blank = 2; // expect: error
    }

    void method(Object any) throws Exception {
        final int local = 1;
        local = 2; // expect: error
        CONSTANT = 2; // expect: error
        blank += 1; // expect: error
        Level.LOW = null; // expect: error
        Integer.MAX_VALUE = 0; // expect: error
        if (any instanceof final String text) text = ""; // expect: error
        try (AutoCloseable resource = null) {
            resource = null; // expect: error
        }
    }
}
