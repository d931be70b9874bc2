// flags: --max-heap 4m
// exit: 1
// stderr: java.lang.OutOfMemoryError
// An impossible array and a full heap are both errors that a program can outlive.
public class HeapExhaustion {
    static class Chunk { Chunk next; long[] data = new long[100]; }

    static Chunk head;

    static void fill() {
        while (true) {
            Chunk chunk = new Chunk();
            chunk.next = head;
            head = chunk;
        }
    }

    static void release() {
        while (head != null) {
            Chunk next = head.next;
            head.next = null;
            head = next;
        }
    }

    public static void main(String[] args) {
        try {
            long[] huge = new long[Integer.MAX_VALUE - args.length];
            System.out.println(huge[args.length]);
        } catch (OutOfMemoryError e) {
            System.out.println("too large");
        }
        for (int round = 0; round < 3; round++) {
            try {
                fill();
            } catch (OutOfMemoryError e) {
                release();
                System.out.println("full " + round);
            }
        }
        fill();
    }
}
