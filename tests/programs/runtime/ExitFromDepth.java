// exit: 42
// Exiting runs no handler, and loses no output.
public class ExitFromDepth {
    static class Leaving {
        static int value = leave();

        static int leave() {
            System.out.print("no line break, but \u00e9 and \ud83d\ude00");
            System.exit(42);
            return 0;
        }
    }

    public static void main(String[] args) {
        try {
            System.out.println(Leaving.value);
        } catch (Throwable e) {
            System.out.println("caught");
        } finally {
            System.out.println("finally");
        }
    }
}
