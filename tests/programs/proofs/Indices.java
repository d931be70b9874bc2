// Array indices: each rule that tells iterations apart, beside a near miss.
public class Indices {
    static int mix(int x) {
        for (int k = 0; k < 12; k++) x = x * 1103515245 + k;
        return x >>> 8;
    }

    static long sum(int[] values) {
        long sum = 0;
        for (int value : values) sum = sum * 31 + value;
        return sum;
    }

    static void strides(int[] a, int n) {
        for (int i = 0; i < n; i++) { // expect: parallel
            a[2 * i] = mix(a[2 * i + 1]);
            a[2 * i + 1] = mix(a[2 * i]);
        }
        for (int i = 0; i < n - 1; i++) { // expect: not-parallel
            a[2 * i + 2] = mix(a[2 * i]);
        }
        for (int i = 1; i <= n; i += 2) { // expect: parallel
            a[i] = mix(a[i - 1]);
        }
        for (int i = n - 1; i >= 0; i--) { // expect: parallel
            a[n - 1 - i] += mix(i);
        }
    }

    static void wraps(int[] a) {
        for (int i = 0; i < 16; i++) { // expect: not-parallel
            int at = i * (1 << 30);
            if (at >= 0 && at < a.length) a[at] = mix(a[at] + i);
        }
    }

    static void unknownStride(int[] a, int stride) {
        for (int i = 0; i < 20; i++) { // expect: not-parallel
            a[i * stride] = mix(a[i * stride] + i);
        }
    }

    static void flat(int[] cells, int[] next, int width, int height) {
        for (int y = 1; y < height - 1; y++) { // expect: parallel
            for (int x = 1; x < width - 1; x++) {
                next[y * width + x] = cells[(y - 1) * width + x] + cells[(y + 1) * width + x] + cells[y * width + x - 1];
            }
        }
        for (int y = 0; y < height - 1; y++) { // expect: not-parallel
            for (int x = 0; x <= width; x++) next[y * width + x] = mix(next[y * width + x] + y);
        }
    }

    static void blocks(int[] a) {
        for (int start = 0; start < a.length; start += 16) { // expect: parallel
            for (int i = start; i < Math.min(start + 16, a.length); i++) a[i] = mix(a[i]);
        }
        for (int start = 0; start < a.length; start += 16) { // expect: not-parallel
            for (int i = start; i < Math.min(start + 17, a.length); i++) a[i] = mix(a[i] + start);
        }
    }

    static class Image {
        final int width;
        final int height;
        final int[] pixels;

        Image(int width, int height) {
            this.width = width;
            this.height = height;
            pixels = new int[3 * width * height];
        }

        void paintRow(int y) {
            for (int x = 0; x < width; x++) {
                for (int channel = 0; channel < 3; channel++) pixels[(y * width + x) * 3 + channel] = mix(x + y + channel);
            }
        }

        void smearRow(int y) {
            for (int x = 0; x < width; x++) pixels[y * height + x] += mix(pixels[y * height + x] + y);
        }

        void paint() {
            for (int y = 0; y < height; y++) paintRow(y); // expect: parallel
            for (int y = 0; y < height; y++) smearRow(y); // expect: not-parallel
        }
    }

    static void eliminate(int[][] m) {
        for (int k = 0; k < m.length; k++) { // expect: not-parallel
            int[] pivot = m[k];
            for (int i = k + 1; i < m.length; i++) { // expect: parallel
                int factor = m[i][k];
                for (int j = k; j < m.length; j++) m[i][j] -= factor * pivot[j];
            }
        }
        for (int k = 0; k < m.length; k++) {
            for (int i = k; i < m.length; i++) { // expect: not-parallel
                for (int j = 0; j < m.length; j++) m[i][j] += mix(m[k][j]);
            }
        }
        for (int k = 0; k < m.length; k++) {
            for (int i = 0; i < m.length; i++) { // expect: parallel
                if (i == k) continue;
                for (int j = 0; j < m.length; j++) m[i][j] += mix(m[k][j]);
            }
        }
    }

    static void rowsFromRows(int[][] table) {
        for (int i = 1; i < table.length; i++) { // expect: not-parallel
            int[] above = table[i - 1];
            int[] row = table[i];
            for (int j = 1; j < row.length; j++) row[j] = Math.max(above[j], above[j - 1] + mix(j) % 7); // expect: parallel
        }
    }

    public static void main(String[] args) {
        int[] a = new int[100];
        for (int i = 0; i < a.length; i++) a[i] = i; // expect: parallel
        strides(a, 50);
        wraps(a);
        unknownStride(a, args.length);
        blocks(a);
        int[] next = new int[100];
        flat(a, next, 10, 10);
        Image image = new Image(12, 7);
        image.paint();
        int[][] m = new int[9][];
        for (int i = 0; i < m.length; i++) { // expect: parallel
            m[i] = new int[9];
            for (int j = 0; j < 9; j++) m[i][j] = mix(i * 9 + j);
        }
        eliminate(m);
        rowsFromRows(m);
        System.out.println(sum(a) + " " + sum(next) + " " + sum(image.pixels) + " " + sum(m[8]));
    }
}
