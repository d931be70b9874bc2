package uma.format;

/**
 * A non-negative double as decimal digits. Java rounds the shortest digits that identify the double, not its exact
 * value, and rounds halves up: 0.15 to one place is 0.2.
 */
final class Decimal {
    /** The first is a spare zero, which takes the carry of a rounding. */
    private final char[] digits;

    private int count = 1;

    /** How many of the digits stand before the point; it may lie outside them. */
    private int point;

    Decimal(double value) {
        String text = Vm.doubleToString(value);
        digits = new char[text.length()];
        digits[0] = '0';
        int at = 0;
        for (; at < text.length() && text.charAt(at) != 'E'; at++) {
            if (text.charAt(at) == '.') point = count;
            else digits[count++] = text.charAt(at);
        }
        int exponent = 0;
        for (at++; at < text.length(); at++) {
            if (text.charAt(at) != '-') exponent = 10 * exponent + text.charAt(at) - '0';
        }
        point += value < 1 ? -exponent : exponent;
    }

    String fixed(int places, boolean keepsPoint) {
        keep(point + places);
        return spell(Vm.min(firstSignificant(), point - 1), point, places, keepsPoint);
    }

    String scientific(int places, boolean keepsPoint) {
        keep(firstSignificant() + 1 + places);
        int first = firstSignificant();
        int exponent = point - first - 1;
        String sign = exponent < 0 ? "e-" : "e+";
        int size = Vm.abs(exponent);
        return spell(first, first + 1, places, keepsPoint) + sign + (size < 10 ? "0" : "") + size;
    }

    String general(int significant) {
        keep(firstSignificant() + significant);
        int exponent = point - firstSignificant() - 1;
        if (exponent < -4 || exponent >= significant) return scientific(significant - 1, false);
        return fixed(significant - 1 - exponent, false);
    }

    /** For zero, the digit of the units. */
    private int firstSignificant() {
        for (int i = 0; i < count; i++) {
            if (digits[i] != '0') return i;
        }
        return point - 1;
    }

    private char digit(int index) { return index >= 0 && index < count ? digits[index] : '0'; }

    /** Rounds to the digits before this index. */
    private void keep(int end) {
        boolean carries = digit(end) >= '5';
        count = Vm.min(count, Vm.max(end, 0));
        for (int i = count - 1; carries; i--) {
            carries = digits[i] == '9';
            digits[i] = carries ? '0' : (char) (digits[i] + 1);
        }
    }

    private String spell(int from, int pointAt, int places, boolean keepsPoint) {
        StringBuilder text = new StringBuilder();
        for (int i = from; i < pointAt + places; i++) {
            if (i == pointAt) text.append('.');
            text.append(digit(i));
        }
        if (places == 0 && keepsPoint) text.append('.');
        return text.toString();
    }
}
