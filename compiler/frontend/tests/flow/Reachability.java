// Every statement must be reachable, and a method with a result must not reach its end.
class Reachability {
    static final boolean YES = true;

    int afterReturn() {
        return 1;
        afterReturn(); // expect: error
    }

    int ifIgnoresConstants() {
        if (YES) return 1;
    } // expect: error

    int endless() { while (YES) {} }
    int endlessDo() { do { continue; } while (true); }
    int swallowedBreak() { for (;;) try { break; } finally { return 1; } }
    int everyCase(int k) { switch (k) { case 0: return 1; default: throw new Error(); } }

    int broken() {
        outer: while (true) while (true) break outer;
    } // expect: error

    int noDefault(int k) {
        switch (k) { case 0 -> { return 1; } }
    } // expect: error

    int catchCompletes() {
        try { return 1; } catch (RuntimeException e) {}
    } // expect: error

    void neverEntered() {
        if (false) neverEntered();
        while (false) neverEntered(); // expect: error
    }

    void afterContinue() {
        for (int i = 0; i < 1; i++) return;
        do {
            continue;
            ; // expect: error
        } while (false);
    }

    void afterDo() {
        do return; while (false);
        int late; // expect: error
    }

    int withoutValue(int k) {
        return switch (k) {
            case 0 -> 1;
            default -> { k++; } // expect: error
        };
    }

    int fallsOut(int k) {
        return switch (k) {
            case 0: yield 1;
            default: k++;
        }; // expect: error
    }

    static class Stuck {
        { throw new Error(); } // expect: error
    }
}
