public class BoundedByStringLength {
    static int stir(int x) {
        for (int k = 0; k < 100; k++) x = x * 31 + k;
        return x;
    }

    public static void main(String[] args) {
        String text = "kitten" + args.length, missing = args.length == 0 ? null : text;
        int[] codes = new int[100];
        for (int i = 0; i < text.length(); i++) codes[i] = stir(text.charAt(i)); // expect: parallel
        for (int i = 1; i < text.length(); i++) codes[i] += stir(codes[i - 1]); // expect: serial
        String rest = text;
        for (int i = 0; i < rest.length(); i++) { // expect: serial
            codes[i] += stir(i);
            if (codes[i] % 2 == 0) rest = rest.substring(1);
        }
        try {
            for (int i = 0; i < missing.length(); i++) codes[i] = stir(i);
        } catch (NullPointerException e) {
            System.out.println("no text");
        }
        System.out.println(java.util.Arrays.hashCode(codes));
    }
}
