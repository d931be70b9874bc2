// split, matches and replaceAll over the supported regular expressions.
import java.util.Arrays;

public class Patterns {
    public static void main(String[] args) {
        String[] texts = {"", "a", " one  two\tthree ", "a,b;;c,,", "x1+22*(y-3)", "aab.abb|ab", "camelCaseWord_9\n", "caf\u00e9 ol\u00e9"};
        String[] patterns = {"", ",", "\\.", "\\|", "ab", "\\s+", "\\s*", "\\W+", "[,;]", "[^a-z0-9]+", "\\s*,\\s*", "\\d+", "\\D",
            "a|ab|b", "(a+)(b*)", "(?:ab?)+", "a{2}", "[ab]{1,2}?", ".*", ".+?b", "^\\s+|\\s+$", "$", "\\b", "(?=[A-Z])",
            "(?<=[-+*()])|(?=[-+*()])", "(?<!a)b(?!b)", "[\\w-]+", "\\p{Punct}", "[^\\p{L}]", "-?\\d+(\\.\\d+)?", "[\\s\\S]", "[a-]", "b?"};
        for (String pattern : patterns) {
            StringBuilder line = new StringBuilder(pattern + " ->");
            for (String text : texts) {
                String all = Arrays.toString(text.split(pattern)) + text.split(pattern).length + Arrays.toString(text.split(pattern, -1))
                        + Arrays.toString(text.split(pattern, 2)) + text.matches(pattern)
                        + text.replaceAll(pattern, "<$0>") + text.replaceFirst(pattern, "\\$");
                line.append(' ').append(all.hashCode() % 10000);
            }
            System.out.println(line);
        }
        System.out.println("2024-03-09".replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", "$3/$2/$1 $11"));
        System.out.println("ab b".replaceAll("(a)?b", "[$1]") + " " + "x".repeat(50000).matches("[a-z]+"));
    }
}
