// Compresses text with a Huffman code and with LZW, and checks both round trips.
import java.util.*;

public class HuffmanCoding {
    static abstract class Node {
        final int weight;

        Node(int weight) { this.weight = weight; }

        abstract void assign(String prefix, Map<Character, String> codes);
    }

    static final class Leaf extends Node {
        final char symbol;

        Leaf(char symbol, int weight) {
            super(weight);
            this.symbol = symbol;
        }

        void assign(String prefix, Map<Character, String> codes) { codes.put(symbol, prefix); }
    }

    static final class Fork extends Node {
        final Node zero, one;

        Fork(Node zero, Node one) {
            super(zero.weight + one.weight);
            this.zero = zero;
            this.one = one;
        }

        void assign(String prefix, Map<Character, String> codes) {
            zero.assign(prefix + '0', codes);
            one.assign(prefix + 1, codes);
        }
    }

    static class Bits implements Iterable<Boolean> {
        private byte[] data = new byte[1];
        private int count;

        void write(boolean bit) {
            if (count == data.length * Byte.SIZE) data = Arrays.copyOf(data, data.length * 2);
            if (bit) data[count >> 3] |= 0x80 >>> (count & 7);
            count++;
        }

        public Iterator<Boolean> iterator() {
            return new Iterator<>() {
                int at = 0;

                public boolean hasNext() { return at < count; }

                public Boolean next() { return (data[at / 8] << at++ % 8 & 0x80) != 0; }
            };
        }
    }

    static List<Short> lzw(String text) {
        Map<String, Short> table = new HashMap<>();
        for (short c = 0; c < 128; c++) table.put(String.valueOf((char) c), c);
        List<Short> out = new ArrayList<>();
        String current = "";
        for (char c : text.toCharArray()) {
            if (!table.containsKey(current + c)) {
                out.add(table.get(current));
                table.put(current + c, (short) table.size());
                current = "";
            }
            current += c;
        }
        out.add(table.get(current));
        return out;
    }

    static String unLzw(List<Short> codes) {
        Vector<String> table = new Vector<>();
        for (int c = 0; c < 128; c++) table.addElement(Character.toString(c));
        String previous = null;
        StringBuilder text = new StringBuilder();
        for (int code : codes) {
            String entry = code < table.size() ? table.elementAt(code) : previous + previous.charAt(0);
            if (previous != null) table.add(previous + entry.charAt(0));
            text.append(previous = entry);
        }
        return text.toString();
    }

    public static void main(String[] args) {
        String text = "she sells sea shells on the sea shore; the shells she sells are surely sea shells. ".repeat(3);
        Map<Character, Integer> frequency = new HashMap<>();
        for (int i = 0; i < text.length(); i++) frequency.put(text.charAt(i), frequency.getOrDefault(text.charAt(i), 0) + 1);
        Queue<Node> forest = new PriorityQueue<>(frequency.size(), (a, b) -> Integer.compare(a.weight, b.weight));
        double entropy = 0;
        for (var e : frequency.entrySet()) {
            forest.offer(new Leaf(e.getKey(), e.getValue()));
            double p = (double) e.getValue() / text.length();
            entropy -= p * Math.log(p) / Math.log(2);
        }
        while (forest.size() > 1) forest.offer(new Fork(forest.poll(), forest.poll()));
        Node root = forest.element();
        Map<Character, String> codes = new TreeMap<>();
        root.assign("", codes);
        System.out.println(codes);

        Bits bits = new Bits();
        for (char c : text.toCharArray()) for (byte digit : codes.get(c).getBytes()) bits.write(digit == '1');
        for (int i = 0; i < 12; i++) System.out.printf("%02x%c", bits.data[i], i == 11 ? '\n' : ' ');
        StringBuilder decoded = new StringBuilder();
        Node at = root;
        for (boolean bit : bits) {
            at = bit ? ((Fork) at).one : ((Fork) at).zero;
            if (at instanceof Leaf leaf) {
                decoded.append(leaf.symbol);
                at = root;
            }
        }
        System.out.printf("huffman %.3f bits a symbol, entropy %.3f, intact %b%n", bits.count / (double) text.length(), entropy, text.contentEquals(decoded));
        List<Short> packed = lzw(text);
        System.out.println("lzw " + packed.size() + " codes, intact " + unLzw(packed).equals(text));
    }
}
