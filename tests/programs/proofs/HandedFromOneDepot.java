// The offices only read the bag of their depot, but it is one depot, so they get the same parcels.
public class HandedFromOneDepot {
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
        Office depot;
        Bag bag = new Bag();

        void step() {
            if (left != null) left.step(); // expect: serial
            if (right != null) right.step();
            if (left != null) bag.addAll(left.bag);
            if (right != null) bag.addAll(right.bag);
            if (depot != null) bag.addAll(depot.bag);
            for (Cell cell = bag.head; cell != null; cell = cell.next) cell.parcel.stamps++;
            bag.add(new Parcel());
        }
    }

    static Office build(int depth, Office depot) {
        Office office = new Office();
        office.depot = depot;
        if (depth > 0) {
            office.left = build(depth - 1, depot);
            office.right = build(depth - 1, depot);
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
        Office depot = new Office();
        Office root = build(2, depot);
        depot.step();
        root.step();
        System.out.println(checksum(root.bag));
    }
}
