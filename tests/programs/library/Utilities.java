// Enum collections, BitSet, Optional, the tokenizers, and text outside ASCII.
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.*;

public class Utilities {
    enum Day {
        MON, TUE, WED, THU, FRI, SAT { public String toString() { return "weekend"; } }, SUN
    }

    static void show(Object... values) { System.out.println(Arrays.deepToString(values)); }

    public static void main(String[] args) {
        EnumSet<Day> rest = EnumSet.of(Day.SAT, Day.SUN);
        show(rest, EnumSet.complementOf(rest), EnumSet.allOf(Day.class), EnumSet.range(Day.TUE, Day.THU), EnumSet.copyOf(List.of(Day.FRI, Day.MON)));
        Map<Day, Integer> hours = new EnumMap<>(Day.class);
        for (Day day : List.of(Day.SUN, Day.MON, Day.SUN)) hours.merge(day, 4, Integer::sum);
        show(hours, hours.remove(Day.MON), hours.get("MON"), rest.equals(Set.of(Day.SUN, Day.SAT)));
        show(Day.SAT.getDeclaringClass().getEnumConstants().length, Enum.valueOf(Day.class, "SAT"), String.class.getEnumConstants());
        show(new String("text").intern() == "text", (args.length + "x").intern() == (args.length + "x").intern());

        Random random = new Random(8);
        BitSet bits = new BitSet();
        BitSet other = new BitSet();
        int digest = 0;
        for (int i = 0; i < 2000; i++) {
            int from = random.nextInt(300), to = from + random.nextInt(130);
            switch (random.nextInt(9)) {
                case 0 -> bits.set(from, to);
                case 1 -> bits.clear(from, to);
                case 2 -> bits.flip(from, to);
                case 3 -> bits.set(from, to % 2 == 0);
                case 4 -> other = bits.get(from, to);
                case 5 -> bits.xor(other);
                case 6 -> bits.and(other);
                case 7 -> bits.or(other);
                default -> bits.andNot(other);
            }
            digest = Objects.hash(digest, bits, bits.length(), bits.cardinality(), bits.nextSetBit(from), bits.nextClearBit(from),
                    bits.previousSetBit(to), bits.previousClearBit(to), bits.intersects(other), bits.equals(other));
        }
        show(digest, bits.get(0, 20));

        Optional<String> name = Optional.of("ada");
        show(name.map(String::length), name.filter(String::isEmpty).or(() -> Optional.of("b")), name.flatMap(n -> Optional.empty()).isEmpty());
        StringJoiner joiner = new StringJoiner("+", "<", ">");
        show(joiner.toString(), joiner.setEmptyValue("none").length(), joiner.add("").add(null).merge(new StringJoiner(",").add("x").add("y")));
        StringTokenizer tokens = new StringTokenizer("1+ 22*(3)", "+*() ", true);
        show(tokens.countTokens(), Collections.list(tokens));

        String wide = "Stra\u00dfe \u039f\u0394\u039f\u03a3 \ud83d\ude00";
        show(wide.toUpperCase().toCharArray().length, wide.toLowerCase().hashCode(), new StringBuilder(wide).reverse().toString().hashCode(),
                wide.codePointCount(0, wide.length()), wide.indexOf(0x1f600), "a\n b\r\n".indent(2), "   a".indent(-2), "az".getBytes());
        show(wide.getBytes(UTF_8), new String(wide.getBytes(UTF_8), UTF_8).equals(wide));
        Object[] nested = {new int[] {1}, new double[][] {{0.5}}, null};
        show(Arrays.deepHashCode(nested), Objects.deepEquals(nested, nested.clone()), Arrays.compare(new int[] {1, 2}, new int[] {1}));
        nested[2] = nested;
        show(nested);
    }
}
