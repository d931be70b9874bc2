// A tokenizer, a precedence-climbing parser and an evaluator, reading statements from standard input.
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.*;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

public class Calculator {
    enum Operator {
        ADD('+', 1, (a, b) -> a + b),
        SUBTRACT('-', 1, (a, b) -> a - b),
        MULTIPLY('*', 2, (a, b) -> a * b),
        DIVIDE('/', 2, (a, b) -> {
            if (b == 0) throw new ArithmeticException("division by zero");
            return a / b;
        }),
        POWER('^', 3, Math::pow);

        private static final Map<Character, Operator> BY_SYMBOL = new HashMap<>();

        static {
            for (Operator op : values()) BY_SYMBOL.put(op.symbol, op);
        }

        final char symbol;
        final int precedence;
        final DoubleBinaryOperator function;

        Operator(char symbol, int precedence, DoubleBinaryOperator function) {
            this.symbol = symbol;
            this.precedence = precedence;
            this.function = function;
        }
    }

    sealed interface Expr permits Num, Var, Call, Binary {}
    record Num(double value) implements Expr {}
    record Var(String name) implements Expr {}
    record Call(String name, Expr argument) implements Expr {}
    record Binary(Operator op, Expr left, Expr right) implements Expr {}

    static class SyntaxError extends RuntimeException {
        SyntaxError(String message) { super(message); }
    }

    static final Map<String, DoubleUnaryOperator> FUNCTIONS = Map.of("sqrt", Math::sqrt, "abs", Math::abs, "neg", x -> -x);
    static final Map<String, Double> variables = new TreeMap<>();

    static Deque<String> tokenize(String line) {
        Deque<String> tokens = new ArrayDeque<>();
        for (int i = 0; i < line.length(); ) {
            char c = line.charAt(i);
            int start = i++;
            if (Character.isWhitespace(c)) continue;
            if (Character.isLetterOrDigit(c)) {
                while (i < line.length() && (Character.isLetterOrDigit(line.charAt(i)) || line.charAt(i) == '.')) i++;
            }
            tokens.add(line.substring(start, i));
        }
        return tokens;
    }

    static Expr parse(Deque<String> tokens, int minimum) {
        Expr left = primary(tokens);
        while (!tokens.isEmpty()) {
            Operator op = Operator.BY_SYMBOL.get(tokens.peek().charAt(0));
            if (op == null || op.precedence < minimum) break;
            tokens.pop();
            left = new Binary(op, left, parse(tokens, op == Operator.POWER ? op.precedence : op.precedence + 1));
        }
        return left;
    }

    static Expr primary(Deque<String> tokens) {
        String token = tokens.poll();
        if (token == null) throw new SyntaxError("unexpected end");
        switch (token) {
            case "-":
                return new Call("neg", primary(tokens));
            case "(": {
                Expr inner = parse(tokens, 1);
                if (!")".equals(tokens.poll())) throw new SyntaxError("expected )");
                return inner;
            }
            default:
                if (token.matches("\\d.*")) return new Num(Double.parseDouble(token));
                return FUNCTIONS.containsKey(token) ? new Call(token, primary(tokens)) : new Var(token);
        }
    }

    static double evaluate(Expr expr) {
        if (expr instanceof Num n) return n.value();
        if (expr instanceof Call c) return FUNCTIONS.get(c.name()).applyAsDouble(evaluate(c.argument()));
        if (expr instanceof Binary b) return b.op().function.applyAsDouble(evaluate(b.left()), evaluate(b.right()));
        if (expr instanceof Var v && variables.containsKey(v.name())) return variables.get(v.name());
        throw new NoSuchElementException("unknown " + expr);
    }

    public static void main(String[] args) throws IOException {
        try (BufferedReader in = new BufferedReader(new InputStreamReader(System.in))) {
            String line;
            while ((line = in.readLine()) != null) {
                if (line.isBlank() || line.startsWith("#")) continue;
                String[] sides = line.split("\\s*=\\s*", 2);
                try {
                    Expr tree = parse(tokenize(sides[sides.length - 1]), 1);
                    double value = evaluate(tree);
                    if (sides.length == 2) variables.put(sides[0].trim(), value);
                    else System.out.println(tree);
                    System.out.printf("%-28s => %s%n", line, value == Math.rint(value) ? String.valueOf((long) value) : value);
                } catch (SyntaxError | ArithmeticException | NoSuchElementException | NumberFormatException e) {
                    System.out.printf("%-28s !! %s%n", line, e.getMessage());
                }
            }
        }
        System.out.println(variables);
    }
}
