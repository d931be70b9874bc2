// A small multilayer perceptron learns to tell a disc from its surroundings.
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;

public class NeuralNetwork {
    static final class Matrix {
        final int rows, columns;
        final double[] data;

        Matrix(int rows, int columns) {
            this.rows = rows;
            this.columns = columns;
            this.data = new double[rows * columns];
        }

        static Matrix column(double... values) {
            Matrix m = new Matrix(values.length, 1);
            System.arraycopy(values, 0, m.data, 0, values.length);
            return m;
        }

        Matrix fill(DoubleSupplier source) {
            for (int i = 0; i < data.length; i++) data[i] = source.getAsDouble();
            return this;
        }

        Matrix times(Matrix o) {
            if (columns != o.rows) throw new IllegalArgumentException("%dx%d times %dx%d".formatted(rows, columns, o.rows, o.columns));
            Matrix result = new Matrix(rows, o.columns);
            for (int i = 0; i < rows; i++) {
                for (int j = 0; j < o.columns; j++) {
                    double sum = 0;
                    for (int k = 0; k < columns; k++) sum += data[i * columns + k] * o.data[k * o.columns + j];
                    result.data[i * o.columns + j] = sum;
                }
            }
            return result;
        }

        Matrix transposed() {
            Matrix result = new Matrix(columns, rows);
            for (int i = 0; i < data.length; i++) result.data[i % columns * rows + i / columns] = data[i];
            return result;
        }

        Matrix map(DoubleUnaryOperator f) {
            Matrix result = new Matrix(rows, columns);
            Arrays.setAll(result.data, i -> f.applyAsDouble(data[i]));
            return result;
        }

        Matrix add(Matrix o, double factor) {
            for (int i = 0; i < data.length; i++) data[i] += factor * o.data[i];
            return this;
        }
    }

    static class Layer {
        final Matrix weights, bias;
        Matrix input, output;

        Layer(int inputs, int outputs, Random random) {
            weights = new Matrix(outputs, inputs).fill(() -> random.nextGaussian() / Math.sqrt(inputs));
            bias = new Matrix(outputs, 1).fill(random::nextDouble);
        }

        Matrix forward(Matrix x) {
            input = x;
            return output = weights.times(x).add(bias, 1).map(Math::tanh);
        }

        Matrix backward(Matrix error, double rate) {
            Matrix delta = output.map(y -> 1 - y * y);
            for (int i = 0; i < delta.rows; i++) delta.data[i] *= error.data[i];
            Matrix upstream = weights.transposed().times(delta);
            weights.add(delta.times(input.transposed()), -rate);
            bias.add(delta, -rate);
            return upstream;
        }
    }

    private final Layer[] layers;

    NeuralNetwork(Random random, int... sizes) {
        layers = new Layer[sizes.length - 1];
        for (int i = 0; i < layers.length; i++) layers[i] = new Layer(sizes[i], sizes[i + 1], random);
    }

    double predict(double... point) {
        Matrix signal = Matrix.column(point);
        for (Layer layer : layers) signal = layer.forward(signal);
        return signal.data[0];
    }

    double train(double[] point, double target) {
        double miss = predict(point) - target;
        Matrix error = Matrix.column(miss);
        for (int i = layers.length; i-- > 0; ) error = layers[i].backward(error, 0.03);
        return miss * miss;
    }

    public static void main(String[] args) {
        Random random = new Random(1);
        NeuralNetwork net = new NeuralNetwork(random, 2, 8, 1);
        double[][] points = new double[120][];
        for (int i = 0; i < points.length; i++) points[i] = new double[] {random.nextDouble(-2, 2), random.nextDouble(-2, 2)};
        for (int epoch = 1; epoch <= 40; epoch++) {
            double loss = 0;
            for (double[] p : points) loss += net.train(p, p[0] * p[0] + p[1] * p[1] < 2 ? 1 : -1);
            if (epoch % 8 == 0) System.out.printf("epoch %2d loss %.3e%n", epoch, loss / points.length);
        }
        for (double y = -2; y <= 2; y += 0.5) {
            for (double x = -2; x <= 2; x += 0.25) System.out.print(" .:*#".charAt((int) ((net.predict(x, y) + 1) * 2.49)));
            System.out.println("|");
        }
        try {
            net.predict(1, 2, 3);
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage());
        }
    }
}
