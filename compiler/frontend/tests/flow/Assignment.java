// Definite assignment of local variables.
class Assignment {
    static final boolean DEBUG = false;
    boolean maybe() { return true; }
    void use(int x) {}

    void branches(boolean c) {
        int a, b, d, e;
        if (c) a = 1; else a = 2;
        if (c) b = 1;
        use(a);
        use(b); // expect: error
        use(b);
        if (DEBUG) use(d);
        if (!DEBUG) d = 1;
        use(d);
        e++; // expect: error
        int f = f + 1; // expect: error
        int g = (g = 1) + g;
    }

    void conditions(boolean c) {
        int a, b, d, e, f;
        if (c && (a = 1) > 0) use(a);
        if (c || (b = 1) > 0) use(b); // expect: error
        if (!(c && (d = 1) > 0)) return;
        use(d);
        if (c ? (e = 1) > 0 : false) use(e);
        if (c & (f = 1) > 0) return;
        use(f);
    }

    void loops(boolean c, int[] all) {
        int a, b, d, e, f, g;
        while (true) { if (c) { a = 1; break; } }
        use(a);
        while (c) b = 1;
        use(b); // expect: error
        do { if (c) continue; d = 1; } while (d > 0); // expect: error
        for (int x : all) e = x;
        use(e); // expect: error
        for (; c; use(f)) f = 1;
        done: { if (c) break done; g = 1; }
        use(g); // expect: error
    }

    enum Two { A, B }

    void switches(int k, Two two) {
        int a, b, c, d, e;
        switch (k) { case 0: a = 1; break; default: a = 2; }
        use(a);
        switch (two) { case A -> b = 1; case B -> b = 2; }
        use(b); // expect: error
        use(switch (two) { case A -> c = 1; case B -> { c = 2; yield 0; } });
        use(c);
        if (switch (k) { case 0 -> (d = 1) > 0; default -> false; }) use(d);
        switch (k) {
            case 0: int local = 1; use(local);
            case 1: use(local); // expect: error
        }
        assert (e = 1) > 0;
        use(e); // expect: error
    }

    void attempts() {
        int a, b, c, d;
        try { a = 1; } catch (RuntimeException e) { use(a); } // expect: error
        try { b = 1; } finally { use(b); } // expect: error
        out: try { if (maybe()) break out; } finally { c = 1; }
        use(c);
        try { d = 1; } catch (RuntimeException e) { throw e; } finally { maybe(); }
        use(d);
    }

    void inner() {
        int a, b;
        Runnable early = () -> use(a); // expect: error
        new Object() { int copy = b; }; // expect: error
    }
}
