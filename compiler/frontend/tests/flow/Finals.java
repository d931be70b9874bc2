// Final variables are assigned exactly once, and captured ones behave as if they were final.
class Finals {
    static final int ONCE;
    static { ONCE = 1; }
    final int a;
    final int b;
    { b = 1; }

    Finals() { this.a = b; }
    Finals(int x) { this(); }
    Finals(long x) {
    } // expect: error
    Finals(char x) { this(); a = 1; } // expect: error
    Finals(byte x) { a = 1; b = 2; } // expect: error
    Finals(short x) { a = this.a; } // expect: error
    Finals(boolean x) {
        if (x) return; // expect: error
        a = 1;
    }
    Finals(float x) {
        Runnable early = () -> use(a); // expect: error
        new Object() { int early = a; }; // expect: error
        new Object() { int later() { return a; } };
        a = 1;
    }
    Finals(double x) {
        try { a = 1; } catch (RuntimeException e) { a = 2; } // expect: error
    }

    static class Implicit {
        final int missing; // expect: error
    }

    static class Unset {
        static final int NEVER; // expect: error
    }

    void given(final int parameter) {
        parameter++; // expect: error
        for (final int x : new int[0]) x = 1; // expect: error
        try {} catch (IllegalStateException | ArithmeticException e) { e = null; } // expect: error
    }

    static void use(int x) {}

    void locals(boolean c, int k) {
        final int d, e, f, g, h;
        if (c) d = 1; else d = 2;
        if (c) e = 1;
        e = 2; // expect: error
        while (c) f = 1; // expect: error
        for (;;) { if (c) { g = 1; break; } }
        switch (k) { case 0: h = 1; case 1: h = 2; } // expect: error
        while (c) { final int fresh; fresh = 1; }
    }

    void captures(boolean c, int changed) {
        int once, twice = 0, looped;
        if (c) once = 1; else once = 2;
        Runnable fine = () -> use(once);
        Runnable before = () -> use(twice); // expect: error
        twice++;
        do looped = 1; while (c);
        Runnable after = () -> use(looped); // expect: error
        Runnable writes = () -> changed = 1; // expect: error
        for (int i = 0; i < 2; i++) fine = () -> use(i); // expect: error
        for (int x : new int[0]) fine = () -> { int own = x; own++; };
    }
}
