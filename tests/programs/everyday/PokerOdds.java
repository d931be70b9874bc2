// Deals many poker hands and counts how often each rank of hand turns up.
import java.util.*;

public class PokerOdds {
    enum Suit { CLUBS, DIAMONDS, HEARTS, SPADES }

    enum Category {
        HIGH_CARD, PAIR, TWO_PAIR, THREE_OF_A_KIND, STRAIGHT, FLUSH, FULL_HOUSE, FOUR_OF_A_KIND, STRAIGHT_FLUSH;

        @Override
        public String toString() { return name().charAt(0) + name().substring(1).toLowerCase().replace('_', ' '); }
    }

    static final class Card {
        static final String RANKS = "23456789TJQKA";
        final int rank;
        final Suit suit;

        Card(int rank, Suit suit) {
            this.rank = rank;
            this.suit = suit;
        }

        static Card parse(String text) {
            return new Card(RANKS.indexOf(text.charAt(0)) + 2, Suit.values()["cdhs".indexOf(text.charAt(1))]);
        }

        @Override
        public String toString() { return "" + RANKS.charAt(rank - 2) + Character.toLowerCase(suit.name().charAt(0)); }
    }

    static class Hand implements Comparable<Hand> {
        final List<Card> cards;
        final List<Integer> tieBreak;
        final Category category;

        Hand(Collection<Card> dealt) {
            cards = new ArrayList<>(dealt);
            cards.sort(Comparator.<Card>comparingInt(c -> c.rank).reversed().thenComparing(c -> c.suit));
            List<Integer> ranks = new ArrayList<>();
            Set<Suit> suits = EnumSet.noneOf(Suit.class);
            for (Card card : cards) {
                ranks.add(card.rank);
                suits.add(card.suit);
            }
            if (ranks.equals(List.of(14, 5, 4, 3, 2))) ranks = List.of(5, 4, 3, 2, 1);
            final List<Integer> all = ranks;
            tieBreak = new ArrayList<>(new LinkedHashSet<>(all));
            tieBreak.sort(Comparator.comparing(r -> Collections.frequency(all, r), Collections.reverseOrder()));
            int most = Collections.frequency(all, tieBreak.get(0));
            boolean flush = suits.size() == 1;
            category = switch (tieBreak.size()) {
                case 2 -> most == 4 ? Category.FOUR_OF_A_KIND : Category.FULL_HOUSE;
                case 3 -> most == 3 ? Category.THREE_OF_A_KIND : Category.TWO_PAIR;
                case 4 -> Category.PAIR;
                default -> {
                    if (all.get(0) - all.get(4) == 4) yield flush ? Category.STRAIGHT_FLUSH : Category.STRAIGHT;
                    yield flush ? Category.FLUSH : Category.HIGH_CARD;
                }
            };
        }

        static Hand of(String text) {
            List<Card> cards = new LinkedList<>();
            for (String word : text.split(" ")) cards.add(Card.parse(word));
            return new Hand(cards);
        }

        @Override
        public int compareTo(Hand other) {
            int order = category.compareTo(other.category);
            for (int i = 0; order == 0 && i < tieBreak.size(); i++) order = tieBreak.get(i).compareTo(other.tieBreak.get(i));
            return order;
        }

        @Override public String toString() { return cards + " " + category; }
    }

    public static void main(String[] args) {
        Hand[] known = {Hand.of("As 2d 3c 4h 5s"), Hand.of("Kh Kd 2c 2s Ks"), Hand.of("9h 8h 7h 6h 5h"), Hand.of("Td Tc 4s 4d Ah")};
        Arrays.sort(known, Collections.reverseOrder());
        for (Hand hand : known) System.out.println(hand);

        List<Card> deck = new ArrayList<>();
        for (Suit suit : Suit.values()) for (int rank = 2; rank <= 14; rank++) deck.add(new Card(rank, suit));
        Random random = new Random(52);
        Map<Category, Long> seen = new EnumMap<>(Category.class);
        int[] wins = new int[4];
        final int deals = 1500;
        Hand best = null;
        for (int deal = 0; deal < deals; deal++) {
            Collections.shuffle(deck, random);
            List<Hand> table = new ArrayList<>();
            for (int seat = 0; seat < wins.length; seat++) table.add(new Hand(deck.subList(seat * 5, seat * 5 + 5)));
            table.forEach(hand -> seen.merge(hand.category, 1L, Long::sum));
            Hand winner = Collections.max(table);
            wins[table.indexOf(winner)]++;
            if (best == null || winner.compareTo(best) > 0) best = winner;
        }
        seen.forEach((category, count) -> System.out.printf("%-16s %5d %8.4f%%%n", category, count, 25.0 * count / deals));
        System.out.println("wins " + Arrays.toString(wins) + ", best " + best);
    }
}
