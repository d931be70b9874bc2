package uma.text;

import uma.NotSupportedError;

/** Conversion between strings and bytes in UTF-8, the default charset. */
public final class Utf8 {
    private Utf8() {}

    public static byte[] encode(String text) {
        byte[] bytes = new byte[text.length() * 3];
        int count = 0;
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            if (c >= 0xd800 && c <= 0xdfff) c = '?';
            int following = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
            bytes[count++] = (byte) (following == 0 ? c : (0xff80 >> following) | (c >> 6 * following));
            while (following-- > 0) bytes[count++] = (byte) (0x80 | (c >> 6 * following) & 0x3f);
        }
        byte[] exact = new byte[count];
        Vm.arrayCopy(bytes, 0, exact, 0, count);
        return exact;
    }

    public static String decode(byte[] bytes) {
        StringBuilder text = new StringBuilder(bytes.length);
        for (int i = 0; i < bytes.length; ) {
            int leadingOnes = Vm.leadingZeros(~bytes[i] << 24 | 1 << 23);
            int c = bytes[i++] & (0x7f >> leadingOnes);
            for (int k = 1; k < leadingOnes && i < bytes.length; k++) c = c << 6 | bytes[i++] & 0x3f;
            text.appendCodePoint(c >= 0 && c <= 0x10ffff ? c : '?');
        }
        String result = text.toString();
        if (!java.util.Arrays.equals(encode(result), bytes)) {
            throw new NotSupportedError("decoding bytes that are not UTF-8");
        }
        return result;
    }
}
