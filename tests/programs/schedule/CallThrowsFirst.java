// The leftmost failing leaf decides, though leaves to its right fail too or never end.
// exit: 1
// stderr: leaf 21
public class CallThrowsFirst {
    static int search(int low, int high) {
        if (high - low == 1) {
            int x = low;
            for (int k = 0; k < 20000; k++) x = x * 31 + k;
            if (low == 21 || low == 25) throw new IllegalArgumentException("leaf " + low);
            while (low > 30) x = x * 3 + 1;
            return x;
        }
        int middle = (low + high) / 2;
        return search(low, middle) ^ search(middle, high); // expect: parallel
    }

    public static void main(String[] args) {
        System.out.println(search(0, 20));
        for (int round = 0; round < 3; round++) {
            try {
                System.out.println(search(round, 64));
            } catch (IllegalArgumentException e) {
                System.out.println("caught " + e.getMessage());
            }
        }
        System.out.println(search(0, 64));
    }
}
