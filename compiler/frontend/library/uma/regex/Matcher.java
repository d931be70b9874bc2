package uma.regex;

/** Runs a pattern's code over a text, by backtracking. */
final class Matcher {
    private final String text;

    /** Null if the pattern stands for {@link #literal} alone, as most that are given to {@code split} do. */
    private final char[] code;

    private final String literal;

    /** Where each group starts and ends, or -1. */
    private final int[] slots;

    /** Pairs: a place in the code and in the text to try next, or a slot's complement and the value to restore. */
    private int[] trail = new int[16];

    private int trailSize;
    private int searchFrom;

    Matcher(String pattern, String text) {
        this.text = text;
        literal = asLiteral(pattern);
        Compiler compiler = new Compiler(pattern);
        code = literal != null ? null : Strings.chars(compiler.compile());
        slots = new int[2 * compiler.groupCount + 2];
    }

    private static String asLiteral(String pattern) {
        String special = "\\^$.|?*+()[{";
        if (pattern.length() == 2 && pattern.charAt(0) == '\\' && special.indexOf(pattern.charAt(1)) >= 0) {
            return pattern.substring(1);
        }
        for (int i = 0; i < pattern.length(); i++) {
            if (special.indexOf(pattern.charAt(i)) >= 0) return null;
        }
        return pattern;
    }

    int groupCount() { return slots.length / 2 - 1; }
    int start(int group) { return slots[2 * group]; }
    int end(int group) { return slots[2 * group + 1]; }
    String group(int group) { return start(group) < 0 ? "" : text.substring(start(group), end(group)); }
    boolean matchesAll() { return code == null ? text.equals(literal) : run(0, 0, true) >= 0; }

    boolean findNext() {
        for (int slot = 0; slot < slots.length; slot++) slots[slot] = -1;
        for (int start = searchFrom; start <= text.length(); start++) {
            if (code == null && (start = text.indexOf(literal, start)) < 0) break;
            int end = code == null ? start + literal.length() : run(0, start, false);
            if (end >= 0) {
                slots[0] = start;
                slots[1] = end;
                searchFrom = Vm.max(end, start + 1);
                return true;
            }
        }
        return false;
    }

    /** Returns where the match ends, or -1. */
    private int run(int pc, int at, boolean takesAll) {
        int bottom = trailSize;
        while (true) {
            boolean holds = true;
            switch (code[pc]) {
                case Compiler.SET:
                    int c = at < text.length() ? text.codePointAt(at) : -1;
                    holds = c >= 0 && isInSet(pc, c);
                    at += Character.charCount(c);
                    pc += 3 + code[pc + 2];
                    break;
                case Compiler.FORK:
                    push(pc + 3 + code[pc + 2], at);
                    pc += 3 + code[pc + 1];
                    break;
                case Compiler.JUMP:
                    pc += 2 + (short) code[pc + 1];
                    break;
                case Compiler.SAVE:
                    push(~code[pc + 1], slots[code[pc + 1]]);
                    slots[code[pc + 1]] = at;
                    pc += 2;
                    break;
                case Compiler.LOOK:
                    boolean found = at >= code[pc + 2] && run(pc + 4, at - code[pc + 2], false) >= 0;
                    holds = found == (code[pc + 1] == 0);
                    pc += 4 + code[pc + 3];
                    break;
                case Compiler.ANCHOR:
                    holds = isAtAnchor(code[pc + 1], at);
                    pc += 2;
                    break;
                default:
                    holds = !takesAll || at == text.length();
                    if (holds) {
                        trailSize = bottom;
                        return at;
                    }
            }
            while (!holds) {
                if (trailSize == bottom) return -1;
                at = trail[--trailSize];
                pc = trail[--trailSize];
                holds = pc >= 0;
                if (!holds) slots[~pc] = at;
            }
        }
    }

    private void push(int first, int second) {
        if (trailSize == trail.length) {
            int[] larger = new int[2 * trailSize];
            Vm.arrayCopy(trail, 0, larger, 0, trailSize);
            trail = larger;
        }
        trail[trailSize++] = first;
        trail[trailSize++] = second;
    }

    private boolean isInSet(int pc, int c) {
        boolean found = false;
        for (int i = pc + 3; i < pc + 3 + code[pc + 2] && !found; i += 2) {
            char low = code[i];
            char high = code[i + 1];
            found = low > high ? Character.isLetter(c) : c >= low && Vm.min(c, Compiler.TOP) <= high;
        }
        return found == (code[pc + 1] == 0);
    }

    private boolean isAtAnchor(char kind, int at) {
        int rest = text.length() - at;
        if (kind == 'A') return at == 0;
        if (kind == 'b' || kind == 'B') return (isWordAt(at - 1) != isWordAt(at)) == (kind == 'b');
        if (kind == 'z' || rest == 0) return rest == 0;
        if (rest > 1) return rest == 2 && text.endsWith("\r\n");
        char last = text.charAt(at);
        return last == '\n' ? !text.endsWith("\r\n") : last == '\r' || last == 0x85 || (last | 1) == 0x2029;
    }

    private boolean isWordAt(int at) {
        return at >= 0 && at < text.length() && (text.charAt(at) == '_' || Character.isLetterOrDigit(text.charAt(at)));
    }
}
