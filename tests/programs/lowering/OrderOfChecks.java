// Operands are evaluated, and checks made, in Java's order.
public class OrderOfChecks {
    static String trail = "";
    int field;
    static int shared;

    static <T> T see(String label, T value) { trail += label; return value; }
    static int number(String label, int value) { trail += label; return value; }
    void method(int unused) {}

    record Loud(String label) {
        public String toString() { return see(label, label.equals("nothing") ? null : label); }
    }

    static void attempt(Runnable action) {
        trail = "";
        try {
            action.run();
        } catch (RuntimeException e) {
            trail += " " + e.getClass().getSimpleName();
        }
        System.out.println(trail);
    }

    public static void main(String[] args) {
        int[] none = null, two = {1, 2};
        OrderOfChecks nobody = null;
        attempt(() -> see("a", none)[number("i", 0)] = number("v", 1));
        attempt(() -> see("a", none)[number("i", 0)] += number("v", 1));
        attempt(() -> two[number("i", 2)] = number("v", 1));
        attempt(() -> two[number("i", -1)] /= number("v", 0));
        attempt(() -> two[0] %= number("v", 0));
        attempt(() -> see("o", nobody).field = number("v", 1));
        attempt(() -> see("o", nobody).field += number("v", 1));
        attempt(() -> see("o", nobody).method(number("x", 1)));
        attempt(() -> see("o", nobody).shared = number("v", 1));
        attempt(() -> { Object[] all = new String[0]; all[0] = see("v", 1); });
        attempt(() -> see("made", new int[number("a", 0)][number("b", -1)][number("c", 1)]));
        attempt(() -> { synchronized (see("lock", nobody)) { number("inside", 0); } });
        attempt(() -> { assert see("asserted", false) : see("message", 1); });
        attempt(() -> { switch (see("s", (String) null)) { default -> number("default", 0); } });
        attempt(() -> { Integer missing = null; int sum = missing + number("right", 1); });
        attempt(() -> { for (int x : see("array", none)) number("body", x); });
        attempt(() -> {
            String text = new Loud("p") + "" + number("q", 1) + new Loud("nothing") + 'c' + 1.5f + (byte) -1 + null + 2L;
            trail += " " + text;
        });

        int i = 0;
        int[] cells = new int[4];
        cells[i++] = i++ + (i = 7) + i;
        i += i++ + ++i;
        cells[cells[1]++] += cells[1] += 2;
        int[] old = cells;
        cells[(cells = two)[0]] = 40;
        System.out.println(i + " " + old[0] + " " + old[1] + " " + two[1]);

        int a = 1, b = 2, c = 3;
        for (int round = 0; round < 4; round++) {
            int first = a;
            a = b;
            b = c;
            c = first;
        }
        System.out.println(a + "" + b + c);

        int late;
        if (switch (args.length) { case 0 -> (late = 6) > 0; default -> false; }) System.out.println(late);

        long[][][] cube = new long[2][3][];
        System.out.println(cube[1].length + " " + cube[1][2] + " " + (cube[0] != cube[1]) + " " + cube.getClass().getName());
        for (String key : new String[] {"Aa", "BB", "C#", ""}) {
            switch (key) {
                case "Aa": System.out.print("first ");
                default: System.out.print("other "); break;
                case "BB", "": System.out.print("second ");
            }
        }
        System.out.println();
    }
}
