// Word frequencies, anagrams, a prefix tree and spelling suggestions for a short text.
import java.util.*;
import java.util.Map.Entry;
import java.util.function.Function;

public class WordStatistics {
    static final String TEXT = """
        The ferry left the harbour at dawn, and the gulls followed it. Nobody on the deck was silent:
        they had come to listen to the pilot, who knew each stone and noted the tones of the water.
        "The tide's late," the pilot said. A tale or two later, the least patient of them began to steal
        stale bread for the gulls; the gulls, then, never left the ferry.
        """;

    static class Trie {
        private final Map<Character, Trie> children = new TreeMap<>();
        private boolean isWord;

        void insert(String word) {
            Trie node = this;
            for (char c : word.toCharArray()) node = node.children.computeIfAbsent(c, k -> new Trie());
            node.isWord = true;
        }

        List<String> complete(String prefix) {
            Trie node = this;
            for (int i = 0; i < prefix.length() && node != null; i++) node = node.children.get(prefix.charAt(i));
            List<String> found = new ArrayList<>();
            if (node != null) node.collect(new StringBuilder(prefix), found);
            return found;
        }

        private void collect(StringBuilder path, List<String> found) {
            if (isWord) found.add(path.toString());
            children.forEach((c, child) -> {
                child.collect(path.append(c), found);
                path.setLength(path.length() - 1);
            });
        }

        int size() {
            int total = 1;
            for (Trie child : children.values()) total += child.size();
            return total;
        }
    }

    static <T, K> Map<K, Set<T>> groupBy(Collection<? extends T> items, Function<? super T, ? extends K> key) {
        Map<K, Set<T>> groups = new HashMap<>();
        for (T item : items) groups.computeIfAbsent(key.apply(item), k -> new TreeSet<>()).add(item);
        return groups;
    }

    static int editDistance(CharSequence a, CharSequence b) {
        int[][] d = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) d[i][j] = i + j;
                else d[i][j] = min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
            }
        }
        return d[a.length()][b.length()];
    }

    static int min(int first, int... rest) {
        for (int n : rest) first = Math.min(first, n);
        return first;
    }

    public static void main(String[] args) {
        String[] words = TEXT.toLowerCase(Locale.ROOT).replaceAll("[^a-z'\\s]", "").trim().split("\\s+");
        Map<String, Integer> counts = new HashMap<>();
        for (String word : words) counts.merge(word, 1, Integer::sum);
        System.out.printf("%d words, %d distinct, %d sentences%n", words.length, counts.size(), TEXT.split("[.!?]\\s").length);

        List<Entry<String, Integer>> entries = new ArrayList<>(counts.entrySet());
        entries.sort(Entry.<String, Integer>comparingByValue().reversed().thenComparing(Entry.comparingByKey()));
        for (Entry<String, Integer> e : entries.subList(0, 6)) {
            String title = Character.toUpperCase(e.getKey().charAt(0)) + e.getKey().substring(1);
            System.out.printf("%-8s%3d %5.1f%%%n", title, e.getValue(), 100f * e.getValue() / words.length);
        }

        Map<String, Set<String>> anagrams = groupBy(counts.keySet(), word -> {
            char[] letters = word.toCharArray();
            Arrays.sort(letters);
            return new String(letters);
        });
        anagrams.values().removeIf(group -> group.size() < 2);
        System.out.println(anagrams);
        System.out.println(new TreeMap<>(groupBy(counts.keySet(), String::length)).lastEntry());

        int[] letters = new int[26];
        for (char c : String.join("", words).toCharArray()) if (Character.isLetter(c)) letters[c - 'a']++;
        StringBuilder missing = new StringBuilder();
        for (char c = 'a'; c <= 'z'; c++) if (letters[c - 'a'] == 0) missing.append(c);
        System.out.println(Arrays.toString(letters) + " missing " + missing);

        Trie trie = new Trie();
        counts.keySet().forEach(trie::insert);
        System.out.println(trie.size() + " nodes " + trie.complete("th") + trie.complete("st") + trie.complete("q"));
        for (String typo : Arrays.asList("harbor", "pilto", "gals")) {
            System.out.println(typo + " -> " + Collections.min(counts.keySet(), Comparator.comparing(w -> editDistance(typo, w))));
        }
    }
}
