package uma.text;

import uma.NotSupportedError;

/** Upper and lower case of whole strings, in the root locale. */
public final class Casing {
    private static final char SHARP_S = 0xdf;
    private static final char DOTTED_CAPITAL_I = 0x130;
    private static final char COMBINING_DOT = 0x307;
    private static final char CAPITAL_SIGMA = 0x3a3;
    private static final char FINAL_SIGMA = 0x3c2;

    private Casing() {}

    public static int compare(String a, String b) {
        int shared = Vm.min(a.length(), b.length());
        for (int i = 0; i < shared; i++) {
            int difference = fold(a.charAt(i)) - fold(b.charAt(i));
            if (difference != 0) return difference;
        }
        return a.length() - b.length();
    }

    public static String fold(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] = fold(chars[i]);
        return Strings.wrap(chars);
    }

    private static char fold(char c) { return Character.toLowerCase(Character.toUpperCase(c)); }

    public static String upper(String text) {
        StringBuilder result = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            if (c > SHARP_S && growsInUpperCase(c)) {
                throw new NotSupportedError("the upper case of U+" + Strings.unsigned(c, 4));
            }
            if (c == SHARP_S) result.append("SS");
            else result.appendCodePoint(Character.toUpperCase(c));
            i += Character.charCount(c);
        }
        return unlessSame(text, result.toString());
    }

    public static String lower(String text) {
        StringBuilder result = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            if (c == DOTTED_CAPITAL_I) result.append('i').append(COMBINING_DOT);
            else if (c == CAPITAL_SIGMA && isCased(text, i - 1) && !isCased(text, i + 1)) result.append(FINAL_SIGMA);
            else result.appendCodePoint(Character.toLowerCase(c));
            i += Character.charCount(c);
        }
        return unlessSame(text, result.toString());
    }

    /** Ligatures and accented letters whose upper case is several characters. */
    private static boolean growsInUpperCase(int c) {
        return c == 0x149 || c == 0x1f0 || c == 0x390 || c == 0x3b0 || c == 0x587 || c >= 0x1e96 && c <= 0x1e9a
                || c >= 0x1f50 && c <= 0x1f56 && c % 2 == 0 || c >= 0x1f80 && c <= 0x1ffc || c >= 0xfb00 && c <= 0xfb17;
    }

    private static boolean isCased(String text, int at) {
        if (at < 0 || at >= text.length()) return false;
        return Character.isUpperCase(text.charAt(at)) || Character.isLowerCase(text.charAt(at));
    }

    private static String unlessSame(String text, String changed) { return text.equals(changed) ? text : changed; }
}
