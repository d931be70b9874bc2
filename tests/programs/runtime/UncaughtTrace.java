// exit: 1
// stderr: Exception in thread "main" java.lang.NullPointerException
// stderr: at UncaughtTrace.read(UncaughtTrace.java:12)
// stderr: at UncaughtTrace.sum(UncaughtTrace.java:18)
// stderr: at UncaughtTrace.main(UncaughtTrace.java:25)
// The trace names the line of the access and every caller, although they are inlined.
public class UncaughtTrace {
    int value = 2;
    UncaughtTrace next;

    static int read(UncaughtTrace cell) {
        int value = cell.value;
        return value;
    }

    static int sum(UncaughtTrace cell, int count) {
        int total = 0;
        for (; count > 0; count--, cell = cell.next) total = total * 3 + (total < 0 ? 0 : read(cell));
        return total;
    }

    public static void main(String[] args) {
        System.out.println("before");
        UncaughtTrace head = new UncaughtTrace();
        System.out.println(sum(head, args.length + 2));
    }
}
