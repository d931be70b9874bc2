// A static method fills only the bag of its own office, but both children get the same gift.
public class HandedDownAsArgument {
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
    }

    static void step(Office office, Parcel gift) {
        Parcel own = new Parcel();
        if (office.left != null) step(office.left, own); // expect: serial
        if (office.right != null) step(office.right, own);
        Bag bag = office.bag;
        if (office.left != null) bag.addAll(office.left.bag);
        if (office.right != null) bag.addAll(office.right.bag);
        for (Cell cell = bag.head; cell != null; cell = cell.next) cell.parcel.stamps++;
        bag.add(gift);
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
        for (int day = 0; day < 3; day++) step(root, new Parcel());
        System.out.println(checksum(root.bag));
    }
}
