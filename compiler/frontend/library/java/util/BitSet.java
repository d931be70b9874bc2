package java.util;

/** A growable set of small non-negative ints, one bit each. */
public class BitSet implements Cloneable, java.io.Serializable {
    private long[] words;

    public BitSet() { this(64); }

    public BitSet(int bits) {
        if (bits < 0) throw new NegativeArraySizeException("nbits < 0: " + bits);
        words = new long[(bits - 1 >> 6) + 1];
    }

    public boolean get(int bit) { return (word(wordOf(bit, "bitIndex")) & 1L << bit) != 0; }
    public void set(int bit) { roomFor(bit)[bit >> 6] |= 1L << bit; }
    public void flip(int bit) { roomFor(bit)[bit >> 6] ^= 1L << bit; }
    public void set(int from, int to) { change(from, to, 0, -1); }
    public void clear(int from, int to) { change(from, Vm.min(to, Vm.max(from, size())), 0, 0); }
    public void flip(int from, int to) { change(from, to, -1, -1); }
    public void set(int from, int to, boolean value) { change(from, to, 0, value ? -1 : 0); }
    public void clear() { Arrays.fill(words, 0L); }
    public int size() { return 64 * words.length; }
    public int length() { return previousSetBit(size()) + 1; }
    public boolean isEmpty() { return nextSetBit(0) < 0; }
    public int nextSetBit(int from) { return next(from, 0); }
    public int nextClearBit(int from) { return next(from, -1); }
    public int previousSetBit(int from) { return previous(from, 0); }
    public int previousClearBit(int from) { return previous(from, -1); }
    public long[] toLongArray() { return Arrays.copyOf(words, wordsInUse()); }

    public byte[] toByteArray() {
        byte[] bytes = new byte[length() + 7 >> 3];
        for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) (words[i >> 3] >>> 8 * i);
        return bytes;
    }

    public boolean equals(Object other) {
        return other instanceof BitSet && Arrays.equals(toLongArray(), ((BitSet) other).toLongArray());
    }

    public void clear(int bit) {
        if (get(bit)) words[bit >> 6] ^= 1L << bit;
    }

    public void set(int bit, boolean value) {
        if (value) set(bit);
        else clear(bit);
    }

    public BitSet get(int from, int to) {
        checkRange(from, to);
        BitSet part = new BitSet(Vm.max(0, Vm.min(to, length()) - from));
        for (int bit = nextSetBit(from); bit >= 0 && bit < to; bit = nextSetBit(bit + 1)) part.set(bit - from);
        return part;
    }

    public int cardinality() {
        int count = 0;
        for (long word : words) count += Vm.bitCount(word);
        return count;
    }

    public boolean intersects(BitSet other) {
        for (int i = 0; i < words.length; i++) {
            if ((words[i] & other.word(i)) != 0) return true;
        }
        return false;
    }

    public void and(BitSet other) {
        for (int i = 0; i < words.length; i++) words[i] &= other.word(i);
    }

    public void andNot(BitSet other) {
        for (int i = 0; i < words.length; i++) words[i] &= ~other.word(i);
    }

    public void or(BitSet other) {
        reserve(other.wordsInUse());
        for (int i = 0; i < words.length; i++) words[i] |= other.word(i);
    }

    public void xor(BitSet other) {
        reserve(other.wordsInUse());
        for (int i = 0; i < words.length; i++) words[i] ^= other.word(i);
    }

    public Object clone() {
        BitSet copy = (BitSet) Vm.copyObject(this);
        copy.words = Arrays.copyOf(words, words.length);
        return copy;
    }

    public int hashCode() {
        long hash = 1234;
        for (int i = 0; i < words.length; i++) hash ^= words[i] * (i + 1);
        return (int) (hash ^ hash >> 32);
    }

    public String toString() {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        for (int bit = nextSetBit(0); bit >= 0; bit = nextSetBit(bit + 1)) text.add(Strings.of(bit));
        return text.toString();
    }

    private long word(int index) { return index < words.length ? words[index] : 0; }
    private int wordsInUse() { return length() + 63 >>> 6; }

    private long[] roomFor(int bit) {
        reserve(wordOf(bit, "bitIndex") + 1);
        return words;
    }

    private void reserve(int count) {
        if (count > words.length) words = Arrays.copyOf(words, Vm.max(count, 2 * words.length));
    }

    /** Each bit in the range becomes {@code bit & kept ^ flipped}. */
    private void change(int from, int to, long kept, long flipped) {
        checkRange(from, to);
        if (from == to) return;
        roomFor(to - 1);
        for (int i = from >> 6; i <= to - 1 >> 6; i++) {
            long mask = (i == from >> 6 ? -1L << from : -1L) & (i == to - 1 >> 6 ? -1L >>> -to : -1L);
            words[i] = words[i] & (kept | ~mask) ^ flipped & mask;
        }
    }

    /** The first bit from there on that differs from those of {@code skipped}. */
    private int next(int from, long skipped) {
        int index = wordOf(from, "fromIndex");
        long candidates = (word(index) ^ skipped) & -1L << from;
        while (candidates == 0 && index < words.length) candidates = word(++index) ^ skipped;
        return candidates == 0 ? -1 : 64 * index + Vm.trailingZeros(candidates);
    }

    private int previous(int from, long skipped) {
        if (from < -1) throw new IndexOutOfBoundsException("fromIndex < -1: " + from);
        if (from == -1) return -1;
        int index = from >> 6;
        long candidates = (word(index) ^ skipped) & -1L >>> ~from;
        while (candidates == 0 && index > 0) candidates = word(--index) ^ skipped;
        return 64 * index + 63 - Vm.leadingZeros(candidates);
    }

    private static void checkRange(int from, int to) {
        wordOf(from, "fromIndex");
        wordOf(to, "toIndex");
        if (from > to) throw new IndexOutOfBoundsException("fromIndex: " + from + " > toIndex: " + to);
    }

    private static int wordOf(int bit, String name) {
        if (bit < 0) throw negative(bit, name);
        return bit >> 6;
    }

    private static RuntimeException negative(int bit, String name) {
        return new IndexOutOfBoundsException(name + " < 0: " + bit);
    }
}
