// An iteration publishes a new object and may then fail. A handler must not see it filled in.
public class PublishedThenFilled {
    static class Box {
        int value;
        Box inner;
    }

    static Box latest;
    static int turns;
    static int total;

    static void fill(Box box, int seed) {
        for (int k = 0; k < 200; k++) box.value = box.value * 31 + seed + k;
    }

    static Box make(int seed) {
        Box box = new Box();
        fill(box, seed);
        return box;
    }

    static void fillsScratch(int[] results) {
        for (int i = 0; i < results.length; i++) { // expect: not-serial
            Box box = make(i);
            latest = box;
            total += 100 / (20 - turns++);
            Box scratch = new Box();
            fill(scratch, i);
            results[i] = scratch.value;
        }
    }

    static void fillsEither(int[] results) {
        for (int i = 0; i < results.length; i++) { // expect: serial
            Box box = make(i);
            latest = box;
            total += 100 / (20 - turns++);
            Box scratch = i % 2 == 0 ? box : new Box();
            fill(scratch, i);
            results[i] = scratch.value;
        }
    }

    static void fillsThroughScratch(int[] results) {
        for (int i = 0; i < results.length; i++) { // expect: serial
            Box box = make(i);
            latest = box;
            total += 100 / (20 - turns++);
            Box scratch = new Box();
            scratch.inner = box;
            fill(scratch.inner, i);
            results[i] = scratch.value;
        }
    }

    public static void main(String[] args) {
        try {
            fillsScratch(new int[40]);
        } catch (ArithmeticException e) {
            System.out.println(latest.value);
        }
        turns = 0;
        try {
            fillsEither(new int[40]);
        } catch (ArithmeticException e) {
            System.out.println(latest.value);
        }
        turns = 0;
        try {
            fillsThroughScratch(new int[40]);
        } catch (ArithmeticException e) {
            System.out.println(latest.value);
        }
    }
}
