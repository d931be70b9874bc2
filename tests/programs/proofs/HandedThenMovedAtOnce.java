// Two subtrees change places in the same block as the call before, with no method to do it.
public class HandedThenMovedAtOnce {
    static class Parcel {
        int stamps;
    }

    static class Cell {
        Parcel parcel;
        Cell next;
    }

    static class Bag {
        Cell head;

        void add(Parcel parcel) {
            Cell cell = new Cell();
            cell.parcel = parcel;
            cell.next = head;
            head = cell;
        }

        void addAll(Bag other) {
            for (Cell cell = other.head; cell != null; cell = cell.next) add(cell.parcel);
        }
    }

    static class Office {
        Office left;
        Office right;
        Bag bag = new Bag();

        void step() {
            if (left != null) left.step(); // expect: serial
            if (right != null) right.step();
            if (left != null) bag.addAll(left.bag);
            if (right != null) bag.addAll(right.bag);
            for (Cell cell = bag.head; cell != null; cell = cell.next) cell.parcel.stamps++;
            bag.add(new Parcel());
        }
    }

    static Office build(int depth) {
        Office office = new Office();
        if (depth > 0) {
            office.left = build(depth - 1);
            office.right = build(depth - 1);
        }
        return office;
    }

    static int checksum(Bag bag) {
        int sum = 0;
        for (Cell cell = bag.head; cell != null; cell = cell.next) {
            sum = sum * 31 + cell.parcel.stamps;
        }
        return sum;
    }

    public static void main(String[] args) {
        Office root = build(3);
        root.step();
        Office one = root.left;
        Office other = root.right;
        Office first = one.left;
        one.left = null;
        Office second = other.left;
        other.left = first;
        one.left = second;
        root.step();
        System.out.println(checksum(root.bag));
    }
}
