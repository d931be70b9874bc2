// What starts a class's initialiser, what does not, and what follows when one throws.
public class InitialisationOrder {
    static int note(String text) {
        System.out.println(text);
        return text.length();
    }

    interface Quiet { int Q = note("Quiet"); }
    interface Loud extends Quiet { int L = note("Loud"); default void hum() {} }
    interface Tune { int T = note("Tune"); void play(); default void again() {} }

    static class Top {
        static int shared = note("Top");
        static final String CONSTANT = "folded";
        static void inherited() {}
    }
    static class Middle extends Top implements Loud {}
    static class Bottom extends Middle {
        static { note("Bottom"); }
        Bottom(int unused) {}
    }

    static class Written { static int field = note("Written"); }
    static class Updated { static int field = note("Updated"); }
    static class Called { static { note("Called"); } static void call(int unused) {} }

    static class Ping { static int value = Pong.value + 1; }
    static class Pong { static int value = Ping.value + 10; }

    static class Parent { static Child only = new Child(); }
    static class Child extends Parent {
        static int late = 5;
        int seen = late;
    }

    static class Host {
        static int count = note("Host");
        static class Guest { static int visit() { note("visit"); return count; } }
    }

    enum Level {
        LOW { int rank() { return note("rank"); } }, HIGH;
        static { note("Level " + values().length); }
        Level() { note(name()); }
        int rank() { return 0; }
    }

    static class Broken { static int value = 1 / Integer.parseInt("0"); }
    static class BelowBroken extends Broken { static int own = note("never"); }
    static class Fatal { static { if (true) throw new AssertionError("as is"); } static void touch() {} }

    static void attempt(Runnable action) {
        try {
            action.run();
        } catch (ExceptionInInitializerError e) {
            note("wrapped " + e.getCause());
        } catch (Error e) {
            note(e.getClass().getName());
        }
    }

    public static void main(String[] args) {
        Object[] none = new Bottom[2];
        note(Bottom.CONSTANT + Bottom.class.getSimpleName() + (none[0] instanceof Bottom));
        Bottom.inherited();
        new Bottom(note("argument of new"));
        Written.field = note("value");
        Updated.field += note("operand");
        Called.call(note("argument of call"));
        Tune tune = () -> {};
        note(Ping.value + " " + Pong.value);
        note(new Child().seen + " " + Parent.only.seen);
        Host.Guest.visit();
        Level.valueOf("LOW").rank();
        attempt(() -> BelowBroken.own++);
        attempt(() -> BelowBroken.own++);
        attempt(() -> new Broken());
        attempt(Fatal::touch);
        attempt(Fatal::touch);
    }
}
