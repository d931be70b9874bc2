/** The product of two dense matrices. Arguments: their size, and how many times to multiply. */
public class MatrixProduct {
    static double[][] filled(int size, int salt) {
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                matrix[i][j] = ((i * salt + j * 7) % 23 - 11) / (double) size;
            }
        }
        return matrix;
    }

    static double[][] multiply(double[][] a, double[][] b) {
        int size = a.length;
        double[][] product = new double[size][size];
        for (int i = 0; i < size; i++) {
            double[] row = product[i];
            for (int k = 0; k < size; k++) {
                double factor = a[i][k];
                double[] other = b[k];
                for (int j = 0; j < size; j++) {
                    row[j] += factor * other[j];
                }
            }
        }
        return product;
    }

    public static void main(String[] args) {
        int size = args.length > 0 ? Integer.parseInt(args[0]) : 600;
        int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 14;
        double[][] factor = filled(size, 3);
        double[][] result = filled(size, 5);
        for (int round = 0; round < rounds; round++) {
            result = multiply(result, factor);
        }

        long checksum = 0;
        for (double[] row : result) {
            for (double value : row) checksum = checksum * 31 + Double.doubleToLongBits(value);
        }
        System.out.println("checksum " + checksum);
    }
}
