// The offices have lists of a subclass with a link of its own. Their one supplier's list lacks it.
public class HandedFromPlainList {
    static class Parcel {
        int stamps;
    }

    static class Cell {
        Parcel parcel;
        Cell next;
    }

    static class Sack extends Bag {
        Cell spare;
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
        Office supplier;
        int id, rounds;
        Bag bag;

        void step() {
            if (bag instanceof Sack sack && sack.spare != null) id++;
            if (rounds > 0) {
                rounds--;
                step();
            }
            if (supplier != null) bag.addAll(supplier.bag);
            for (Cell cell = bag.head; cell != null; cell = cell.next) cell.parcel.stamps = cell.parcel.stamps * 3 + id;
            bag.add(new Parcel());
        }
    }

    static void stepBoth(Office east, Office west) {
        east.step(); // expect: serial
        west.step();
    }

    public static void main(String[] args) {
        Office depot = new Office(), east = new Office(), west = new Office();
        depot.bag = new Bag();
        east.bag = new Sack();
        west.bag = new Sack();
        east.id = 1;
        west.id = 2;
        east.supplier = depot;
        west.supplier = depot;
        depot.step();
        stepBoth(east, west);
        System.out.println(depot.bag.head.parcel.stamps);
    }
}
