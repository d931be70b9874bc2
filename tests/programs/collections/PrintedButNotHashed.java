// Printing the elements of one list does not make the objects of another take identity numbers.
import java.util.LinkedList;
import java.util.List;

public class PrintedButNotHashed {
    static class Step {
        int length;
    }

    static int walk(int steps) {
        List<Step> path = new LinkedList<>();
        for (int i = 0; i < steps; i++) {
            Step step = new Step();
            step.length = i * i % 7;
            path.add(step);
        }
        int total = 0;
        for (Step step : path) total += step.length;
        return total;
    }

    public static void main(String[] args) {
        int[] totals = new int[12];
        for (int i = 0; i < totals.length; i++) totals[i] = walk(i); // expect: parallel
        List<Integer> shown = new LinkedList<>();
        for (int total : totals) shown.add(total);
        System.out.println(shown);
        Step step = new Step();
        String before = step.toString();
        step.length++;
        System.out.println(before.equals(step.toString()));
    }
}
