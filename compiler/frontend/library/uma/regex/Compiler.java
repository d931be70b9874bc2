package uma.regex;

import uma.NotSupportedError;

/**
 * Turns a pattern into code for {@link Matcher}. The code is a string, so pieces are joined by concatenation; jumps
 * count from the end of their instruction. A pattern that is malformed, or that the matcher might treat differently
 * from the JVM, is refused.
 */
final class Compiler {
    /** {@code SET, negated, count, (low, high)...}: takes one code point. */
    static final char SET = 0;

    /** {@code FORK, first, second}: tries both jumps in turn. */
    static final char FORK = 1;

    static final char JUMP = 2;

    /** {@code SAVE, slot}: notes where a group starts or ends. */
    static final char SAVE = 3;

    /** {@code LOOK, negated, back, length, code..., ACCEPT}: tests without taking, from so far back. */
    static final char LOOK = 4;

    /** {@code ANCHOR, letter}, with the letter of the anchor's escape. */
    static final char ANCHOR = 5;

    static final char ACCEPT = 6;

    /** The top of the last range, which stands for the supplementary code points too. */
    static final char TOP = 0xffff;

    /** An empty range that stands for every letter. */
    private static final String LETTERS = "\1\0";

    private static final String SPACES = "\t\r  ";
    private static final int MAX_CODE = 30000;

    private final String pattern;
    private int at;
    int groupCount;

    // Of the piece compiled last: the least that it takes, and whether it always takes just that.
    private int least;
    private boolean isFixed;

    Compiler(String pattern) { this.pattern = pattern; }

    String compile() {
        String code = alternatives();
        if (at < pattern.length()) throw refusal();
        return code + ACCEPT;
    }

    private String alternatives() {
        String first = sequence();
        if (!eat("|")) return first;
        int firstLeast = least;
        boolean firstIsFixed = isFixed;
        String second = alternatives();
        isFixed &= firstIsFixed && least == firstLeast;
        least = Vm.min(least, firstLeast);
        return limited(fork(0, first.length() + 2, true) + first + JUMP + (char) second.length() + second);
    }

    private String sequence() {
        String code = "";
        int total = 0;
        boolean allFixed = true;
        while (at < pattern.length() && pattern.charAt(at) != '|' && pattern.charAt(at) != ')') {
            code = limited(code + repeated(atom()));
            total += least;
            allFixed &= isFixed;
        }
        least = total;
        isFixed = allFixed;
        return code;
    }

    private String repeated(String body) {
        if (eat("*")) return repeat(body, 0, -1);
        if (eat("+")) return repeat(body, 1, -1);
        if (eat("?")) return repeat(body, 0, 1);
        if (!eat("{")) return body;
        int min = number();
        int max = !eat(",") ? min : pattern.startsWith("}", at) ? -1 : number();
        if (!eat("}") || max >= 0 && max < min) throw refusal();
        return repeat(body, min, max);
    }

    private String repeat(String body, int min, int max) {
        if (least == 0 && max != 1 || (long) Vm.max(min, max) * body.length() > MAX_CODE) throw refusal();
        boolean isGreedy = !eat("?");
        least *= min;
        isFixed &= min == max;
        String optional = "";
        if (max < 0) optional = fork(0, body.length() + 2, isGreedy) + body + JUMP + (char) -(body.length() + 5);
        for (int i = min; i < max; i++) {
            optional = fork(0, body.length() + optional.length(), isGreedy) + body + optional;
        }
        return body.repeat(min) + optional;
    }

    private static String fork(int more, int fewer, boolean isGreedy) {
        return "" + FORK + (char) (isGreedy ? more : fewer) + (char) (isGreedy ? fewer : more);
    }

    private String atom() {
        if (eat("(")) return group();
        least = 0;
        isFixed = true;
        if (eat("^") || eat("\\A")) return ANCHOR + "A";
        if (eat("$") || eat("\\Z")) return ANCHOR + "Z";
        if (eat("\\z") || eat("\\b") || eat("\\B")) return "" + ANCHOR + pattern.charAt(at - 1);
        least = 1;
        if (eat(".")) return set(true, "\n\n\r\r\205\205" + (char) 0x2028 + (char) 0x2029);
        if (eat("[")) return bracketedSet();
        if ("*+?{".indexOf(pattern.charAt(at)) >= 0) throw refusal();
        return set(false, ranges());
    }

    private String group() {
        boolean looksBack = pattern.startsWith("?<", at);
        boolean isNegated = eat("?!") || eat("?<!");
        boolean looks = isNegated || eat("?=") || eat("?<=");
        int number = looks || eat("?:") ? 0 : ++groupCount;
        int groupsBefore = groupCount;
        String body = alternatives();
        if (!eat(")")) throw refusal();
        if (number > 0) return "" + SAVE + (char) (2 * number) + body + SAVE + (char) (2 * number + 1);
        if (!looks) return body;
        if (groupCount > groupsBefore || looksBack && !isFixed) throw refusal();
        char back = (char) (looksBack ? least : 0);
        String code = "" + LOOK + flag(isNegated) + back + (char) (body.length() + 1) + body + ACCEPT;
        least = 0;
        isFixed = true;
        return code;
    }

    private String bracketedSet() {
        boolean isNegated = eat("^");
        String all = "";
        do {
            if (eat("[") || eat("&&")) throw refusal();
            String part = ranges();
            if (isOneCharacter(part) && !pattern.startsWith("-]", at) && eat("-")) {
                String high = eat("[") ? "" : ranges();
                if (!isOneCharacter(high) || high.charAt(0) < part.charAt(0)) throw refusal();
                part = "" + part.charAt(0) + high.charAt(0);
            }
            all += part;
        } while (!eat("]"));
        return set(isNegated, all);
    }

    private static boolean isOneCharacter(String ranges) {
        return ranges.length() == 2 && ranges.charAt(0) == ranges.charAt(1);
    }

    private static char flag(boolean value) { return value ? '\1' : '\0'; }

    private static String set(boolean isNegated, String ranges) {
        return "" + SET + flag(isNegated) + (char) ranges.length() + ranges;
    }

    /** The next character or escape, as pairs of bounds. */
    private String ranges() {
        char c = take();
        if (c != '\\') return "" + c + c;
        c = take();
        if (c == 'd' || c == 'w' || c == 's') return shorthand(c);
        if (c == 'D' || c == 'W' || c == 'S') return complement(shorthand((char) (c + 32)));
        if (c == 'p') return named();
        int control = "tnrf".indexOf(c);
        if (control >= 0) c = "\t\n\r\f".charAt(control);
        else if (c >= '0' && c <= '9' || (c | 32) >= 'a' && (c | 32) <= 'z') throw refusal();
        return "" + c + c;
    }

    private static String shorthand(char letter) { return letter == 'd' ? "09" : letter == 'w' ? "09AZ__az" : SPACES; }

    private String named() {
        if (eat("{L}")) return LETTERS;
        if (eat("{Lower}")) return "az";
        if (eat("{Upper}")) return "AZ";
        if (eat("{Alpha}")) return "AZaz";
        if (eat("{Digit}")) return "09";
        if (eat("{Alnum}")) return "09AZaz";
        if (eat("{Punct}")) return "!/:@[`{~";
        if (eat("{Space}")) return SPACES;
        throw refusal();
    }

    /** The gaps between ranges that are in rising order. */
    private static String complement(String ranges) {
        String gaps = "\0";
        for (int i = 0; i < ranges.length(); i++) gaps += (char) (ranges.charAt(i) + (i % 2 == 0 ? -1 : 1));
        return gaps + TOP;
    }

    private int number() {
        int start = at;
        int value = 0;
        while (at < pattern.length() && pattern.charAt(at) >= '0' && pattern.charAt(at) <= '9' && value <= MAX_CODE) {
            value = 10 * value + take() - '0';
        }
        if (at == start) throw refusal();
        return value;
    }

    private char take() {
        if (at == pattern.length() || Character.isSurrogate(pattern.charAt(at)) || pattern.charAt(at) == TOP) {
            throw refusal();
        }
        return pattern.charAt(at++);
    }

    private boolean eat(String expected) {
        boolean found = pattern.startsWith(expected, at);
        if (found) at += expected.length();
        return found;
    }

    private String limited(String code) {
        if (code.length() > MAX_CODE) throw refusal();
        return code;
    }

    private Error refusal() { return new NotSupportedError("the regular expression \"" + pattern + "\""); }
}
