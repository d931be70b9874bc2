// The types that conditionals, switches, compound assignments and constants end up with.
public class ImplicitConversions {
    static final char LETTER = 'a' + 2;
    static final String FOLDED = "" + LETTER + (LETTER + 0) + 1.0f / 3 + 1e-5 + (byte) 200 + (1 > 2) + 10L % 3;
    static int calls;
    final int fixed = 4;
    final int early = this.peek();
    final int late = 9;

    int peek() { return this.late + late; }

    static ImplicitConversions none() {
        calls++;
        return null;
    }

    static String kind(Object value) { return value.getClass().getSimpleName() + " " + value; }
    static String pick(long value) { return "long"; }
    static String pick(Integer value) { return "Integer"; }
    static String pick(char value) { return "char"; }
    static String pick(Object... values) { return "many " + values.length; }
    static <T> T id(T value) { return value; }

    public static void main(String[] args) {
        boolean yes = args.length == 0;
        int number = 98;
        byte small = 3;
        Integer boxed = 1;
        Double real = 2.0;
        System.out.println(FOLDED + " " + (FOLDED == "" + FOLDED));
        System.out.println(kind(yes ? 'a' : 0) + ", " + kind(yes ? 'a' : number) + ", " + kind(yes ? small : 'a'));
        System.out.println(kind(yes ? boxed : real) + ", " + kind(yes ? 1 : "s") + ", " + kind(yes ? 1 : null));
        System.out.println(kind(yes ? id(1) : 2.0) + ", " + kind(yes ? small : 100) + ", " + kind(yes ? small : 200));
        Object apart = switch (number) { case 98 -> 1; default -> 2.0; };
        var joined = switch (number) { case 98 -> 1; default -> 2.0; };
        System.out.println(kind(apart) + ", " + kind(joined));
        System.out.println(pick(small) + pick(boxed) + pick('c') + pick(1.0) + pick() + pick(id(1)) + pick(yes ? 'c' : 1));
        System.out.println(pick((Object[]) new String[3]) + pick(new int[3]) + pick(null, null));

        Character letter = 97;
        Byte tiny = 127;
        Short little = 'a';
        letter++;
        tiny++;
        small += 200.7;
        small >>>= 1;
        number *= 1.5;
        long wide = letter;
        double widest = tiny;
        System.out.println(letter + " " + tiny + " " + little + " " + small + " " + number + " " + wide + " " + widest);
        System.out.println((1 << 33L) + " " + (1L << 33) + " " + +letter + " " + -tiny + " " + (char) (letter + 1));
        Object any = "any";
        any += "thing";
        String nothing = null;
        nothing += null;
        System.out.println(any + nothing + (boxed == 1.0) + (Object) 'x' + (float) (Object) 1.5f + (long) boxed);

        none().calls += 10;
        System.out.println(none().LETTER + " " + none().pick(1L) + " " + calls + " " + new ImplicitConversions().early);
        try {
            System.out.println(none().fixed);
        } catch (NullPointerException e) {
            System.out.println("no object");
        }
        try {
            Integer missing = null;
            Integer kept = yes ? missing : boxed;
            System.out.println(kept);
            kept = yes ? missing : 0;
        } catch (NullPointerException e) {
            System.out.println("unboxed");
        }
        for (long each : new char[] {'a'}) System.out.println(each);
        for (Object each : new int[] {1}) System.out.println(kind(each));
    }
}
