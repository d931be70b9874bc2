// Removing during a for-each is noticed, unless the list is then no longer than what has been seen.
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.LinkedList;
import java.util.List;

public class RemovedWhileWalking {
    static void removeAt(List<Integer> list, int chosen) {
        try {
            for (Integer element : list) {
                System.out.print(element + " ");
                if (element == chosen) list.remove(element);
            }
            System.out.println(list);
        } catch (ConcurrentModificationException e) {
            System.out.println("noticed");
        }
    }

    public static void main(String[] args) {
        for (int chosen = 1; chosen <= 4; chosen++) {
            removeAt(new LinkedList<>(List.of(1, 2, 3, 4)), chosen);
            removeAt(new ArrayList<>(List.of(1, 2, 3, 4)), chosen);
        }
    }
}
