// Fields of every size, spread over a hierarchy, keep their values across cloning and collections.
// flags: --max-heap 8m
public class FieldPacking {
    static class Base implements Cloneable {
        byte tiny = -3;
        long wide = 1L << 50;
        Base copy() throws CloneNotSupportedException { return (Base) clone(); }
    }

    static class Middle extends Base {
        char letter = '\uffee';
        Object payload;
        boolean flag = true;
    }

    static class Leaf extends Middle {
        short half = -2;
        double real = 0.25;
        float single = 1.5f;
        int[] numbers;
    }

    static Object sink;

    public static void main(String[] args) throws Exception {
        Leaf leaf = new Leaf();
        leaf.payload = "text" + args.length;
        leaf.numbers = new int[] {4, 5, 6};
        int hash = leaf.hashCode();
        Leaf copy = (Leaf) leaf.copy();
        System.out.println(hash == leaf.hashCode() && hash != copy.hashCode());
        leaf = null;
        for (int i = 0; i < 200_000; i++) sink = new long[i % 40];
        System.out.println(copy.tiny + " " + copy.wide + " " + (int) copy.letter + " " + copy.payload + " " + copy.flag);
        System.out.println(copy.half + " " + copy.real + " " + copy.single + " " + copy.numbers[2]);
    }
}
