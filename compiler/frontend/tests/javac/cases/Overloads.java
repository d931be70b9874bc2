// The three phases, and the most specific method.
import java.util.*;

class Overloads {
    static int a(long x) { return 0; }
    static String a(Integer x) { return ""; }
    static int b(Object x) { return 0; }
    static String b(int... x) { return ""; }
    static int c(int... x) { return 0; }
    static String c(long... x) { return ""; }
    static int d(int... x) { return 0; }
    static String d(Object... x) { return ""; }
    static int e(int x, long y) { return 0; }
    static String e(long x, int y) { return ""; }
    static int f(String x) { return 0; }
    static String f(Object x) { return ""; }
    static int g(String x) { return 0; }
    static String g(Integer x) { return ""; }
    static <T> int h(T x) { return 0; }
    static <T extends Number> String h(T x) { return ""; }
    static <T> int i(List<T> x) { return 0; }
    static String i(Collection<String> x) { return ""; }
    static int j(String x, Object... y) { return 0; }
    static String j(Object... y) { return ""; }
    static int k(char x) { return 0; }
    static String k(short x) { return ""; }
    static int l(String... x) { return 0; }
    static String l(String x, String... y) { return ""; }
    static void one(byte x) {}
    static void boxed(Long x) {}
    static <T> T make() { return null; }
    interface Wide { Object get(); }
    interface Narrow { String get(); }
    interface Both extends Wide, Narrow {}
    static class Generic<T> { void m(T t) {} void m(String s) {} }
    static class Base { int n(int x) { return 0; } private void hidden() {} }
    static class Derived extends Base { String n(double x) { return ""; } }

    <T extends Wide & Narrow> void calls(byte small, Both both, T bounded, Derived derived, List<String> strings) {
        int a1 = a(1);
        String a2 = a(Integer.valueOf(1));
        int a3 = a(Long.valueOf(1));
        a(1.0); // error
        int b1 = b(1);
        String b2 = b(1, 2);
        String b3 = b(null);
        int c1 = c();
        String c2 = c(1, 2L);
        d(1); // error
        d(); // error
        String d3 = d(1, "s");
        e(1, 1); // error
        int e2 = e(1, 1L);
        int f1 = f(null);
        String f2 = f(1);
        int f3 = f(make());
        g(null); // error
        g(make()); // error
        int h1 = h("s");
        String h2 = h(1);
        i(strings); // error
        int j1 = j("s", 1);
        j("s");
        k(1); // error
        String k2 = k(small);
        l("s"); // error
        int l2 = l();
        one(1); // error
        one(); // error
        one(small, small); // error
        boxed(1); // error
        both.get().length();
        bounded.get().length();
        new Generic<String>().m("s"); // error
        new Generic<Integer>().m("s");
        int n1 = derived.n(1);
        derived.hidden(); // error
        ((Base) derived).hidden();
        System.out.println(null); // error
        System.out.println(1, 2); // error
        Math.abs("s"); // error
        new StringBuilder().append(null); // error
        String.format("%d", null);
        strings.remove(small);
        strings.add(1); // error
        new Object(1); // error
        new Derived(1); // error
        one(
            1000); // error
        e( // error
            "s",
            1);
        strings
            .get(0)
            .missing(); // error
        int late = strings
            .get(0)
            .trim(); // error
        int sum = 1
            + 2
            + "s"; // error
        int chosen = small > 0
            ? 1.0 // error
            : 2;
        String arm = small > 0
            ? "s"
            : 2; // error
    }
}
