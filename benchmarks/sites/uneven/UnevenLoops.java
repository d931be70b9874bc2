/** Loops whose iterations differ widely in cost, and one whose only large iteration has a site inside. */
public class UnevenLoops {
    static class Job {
        int rounds;
        long result;
        Job next;
    }

    static long work(long x, int rounds) {
        for (int k = 0; k < rounds; k++) x = x * 6364136223846793005L + (x >>> 29);
        return x;
    }

    static long rising(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) sum += work(i, i);
        return sum;
    }

    static long falling(int n) {
        long sum = 0;
        for (int i = 1; i < n; i++) sum += work(i, 8_000_000 / i);
        return sum;
    }

    static double inOrder(int n) {
        double sum = 0;
        for (int i = 0; i < n; i++) sum += work(i, i % 1000 == 0 ? 400_000 : 100);
        return sum;
    }

    static long listed(int n) {
        Job head = null;
        for (int i = 0; i < n; i++) {
            Job job = new Job();
            job.rounds = i % 500 == 0 ? 200_000 : 50;
            job.next = head;
            head = job;
        }
        for (Job job = head; job != null; job = job.next) job.result = work(job.rounds, job.rounds);
        return head.result;
    }

    static long block(int size) {
        long sum = 0;
        for (int j = 0; j < size; j++) sum += work(j, 100);
        return sum;
    }

    static long nested(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) sum += block(i == n / 3 ? 1_000_000 : 100);
        return sum;
    }

    public static void main(String[] args) {
        System.out.println(rising(14_000));
        System.out.println(falling(100_000));
        System.out.println(inOrder(200_000));
        System.out.println(listed(200_000));
        System.out.println(nested(200));
    }
}
