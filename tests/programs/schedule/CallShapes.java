// Groups of calls that are conditional, virtual, mutual, printing or allocating.
public class CallShapes {
    static class Node {
        Node left, middle, right;
        long value;

        Node(int depth, int label) {
            value = label;
            if (depth > 0 && label % 5 != 0) left = new Node(depth - 1, label * 3 + 1); // expect: parallel
            if (depth > 1) middle = new Node(depth - 2, label * 3 + 2);
            if (depth > 0 && label % 7 != 0) right = new Node(depth - 1, label * 3 + 3);
        }

        double fold(double scale) {
            double sum = value * scale;
            if (left != null) sum = sum / 3 + left.fold(scale / 2); // expect: not-serial
            if (middle != null) sum = sum / 5 - middle.fold(scale);
            if (right != null) sum = sum / 7 + right.fold(scale * 2);
            return sum;
        }
    }

    abstract static class Term {
        abstract long value();
    }

    static class Literal extends Term {
        final int number;

        Literal(int number) { this.number = number; }

        long value() { return number; }
    }

    static class Difference extends Term {
        final Term a, b;

        Difference(Term a, Term b) {
            this.a = a;
            this.b = b;
        }

        long value() { return 3 * a.value() - b.value(); } // expect: parallel
    }

    static Term term(int depth, int label) {
        if (depth == 0 || label % 11 == 0) return new Literal(label);
        return new Difference(term(depth - 1, 2 * label), term(depth - 1, 2 * label + 1)); // expect: parallel
    }

    static int even(int n) { return n < 2 ? 1 : odd(n - 1) + 2 * odd(n - 2); } // expect: parallel

    static int odd(int n) { return n < 2 ? n : even(n - 1) - even(n - 2); } // expect: parallel

    static void move(int discs, char from, char spare, char to) {
        if (discs == 0) return;
        move(discs - 1, from, to, spare);
        move(discs - 1, spare, from, to);
        System.out.print(from + "" + to + (discs > 4 ? "\n" : " "));
    }

    static void count(int low, int high) {
        if (high - low == 1) {
            System.out.print(low + (low % 20 == 19 ? "\n" : " "));
            return;
        }
        count(low, (low + high) / 2); // expect: not-serial
        count((low + high) / 2, high);
    }

    public static void main(String[] args) {
        System.out.println(new Node(8, 1).fold(1));
        System.out.println(term(9, 1).value());
        System.out.println(even(14));
        move(6, 'a', 'b', 'c');
        count(0, 100);
    }
}
