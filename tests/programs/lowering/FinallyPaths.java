// Every way out of a try runs its finally once, with the variables as they were at that moment.
public class FinallyPaths {
    static StringBuilder log = new StringBuilder();

    static int fail(int code) {
        if (code > 0) throw new IllegalStateException("code " + code);
        return code;
    }

    static int keepsReturnedValue() {
        int x = 1;
        try {
            return x;
        } finally {
            x = 2;
            log.append(x);
        }
    }

    static int overrides() {
        for (int i = 0; ; i++) {
            try {
                if (i < 2) return -1;
                throw new Error();
            } finally {
                if (i < 3) continue;
                return i;
            }
        }
    }

    static void nestedJumps() {
        outer:
        for (int i = 0; i < 4; i++) {
            try {
                for (int j = 0; j < 3; j++) {
                    try {
                        if (j == 1 && i == 0) continue outer;
                        if (j == 1 && i == 1) break;
                        if (i == 3) break outer;
                        log.append(i).append(j);
                    } finally {
                        log.append('a');
                    }
                }
            } finally {
                for (int k = 0; k < 5; k++) {
                    if (k == 1) break;
                    Runnable note = () -> log.append('b');
                    note.run();
                }
            }
        }
    }

    static String finallyIsOutsideItsCatch() {
        try {
            try {
                return "body";
            } catch (IllegalStateException e) {
                return "own catch";
            } finally {
                fail(1);
            }
        } catch (IllegalStateException e) {
            return "outer catch";
        }
    }

    static int seesLatestValue(int at) {
        int step = 0;
        long wide = 5;
        try {
            step = 1;
            fail(at == 1 ? 1 : 0);
            step = 2;
            wide *= 3;
            step = fail(at == 2 ? 1 : 0) + 3;
            step += 10 / (at - 3);
        } catch (IllegalStateException | ArithmeticException e) {
            return (int) (step * 100 + wide);
        }
        return step;
    }

    static int yieldsThrough(int k) {
        return 1000 + k * switch (k) {
            case 1 -> {
                try {
                    yield fail(1);
                } catch (RuntimeException e) {
                    yield 7;
                } finally {
                    log.append("y");
                }
            }
            default -> {
                try {
                    yield 8;
                } finally {
                    if (k == 3) yield 9;
                }
            }
        };
    }

    record Door(String name, boolean sticks) implements AutoCloseable {
        Door {
            if (name.isEmpty()) throw new IllegalArgumentException("no name");
        }

        public void close() {
            log.append(" close ").append(name);
            if (sticks) throw new IllegalStateException(name);
        }
    }

    static String doors(String last, boolean throwing) {
        Door kept = new Door("kept", false);
        try (kept; Door none = null; Door a = new Door("a", true); Door b = new Door(last, true)) {
            if (throwing) throw new ArithmeticException("body");
            return "done";
        } catch (RuntimeException e) {
            String text = e.getMessage();
            for (Throwable other : e.getSuppressed()) text += "+" + other.getMessage();
            return text;
        }
    }

    static void show(Object result) {
        System.out.println(result + " / " + log);
        log.setLength(0);
    }

    public static void main(String[] args) {
        show(keepsReturnedValue());
        show(overrides());
        nestedJumps();
        show(finallyIsOutsideItsCatch());
        for (int at = 1; at <= 4; at++) show(seesLatestValue(at));
        for (int k = 1; k <= 3; k++) show(yieldsThrough(k));
        show(doors("b", false));
        show(doors("b", true));
        show(doors("", false));
        try {
            throw null;
        } catch (NullPointerException e) {
            show("null thrown");
        }
    }
}
