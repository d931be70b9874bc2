// An assembler and an interpreter for a small stack machine.
import java.io.PrintWriter;
import java.util.*;

public class StackMachine implements AutoCloseable {
    enum Op { PUSH, LOAD, STORE, ADD, SUB, MUL, DIV, MOD, DUP, JUMP, JZ, CALL, RET, PRINT, HALT }

    static final Set<Op> WITH_OPERAND = EnumSet.of(Op.PUSH, Op.LOAD, Op.STORE, Op.JUMP, Op.JZ, Op.CALL);

    static class Instruction {
        Op op;
        String operand;
        int line;
    }

    static class Frame {
        final Map<String, Long> locals = new HashMap<>();
        final int returnTo;
        final Frame caller;

        Frame(int returnTo, Frame caller) {
            this.returnTo = returnTo;
            this.caller = caller;
        }
    }

    static class MachineFault extends RuntimeException {
        MachineFault(int line, Throwable cause) { super("fault on line " + line, cause); }
    }

    private final List<Instruction> code = new ArrayList<>();
    private final Hashtable<String, Integer> labels = new Hashtable<>();
    private final Stack<Long> stack = new Stack<>();
    private final int[] executed = new int[Op.values().length];
    private final PrintWriter out;

    StackMachine(String source, PrintWriter out) {
        this.out = out;
        int number = 0;
        for (String line : source.split("\n")) {
            number++;
            StringTokenizer words = new StringTokenizer(line.replaceFirst(";.*$", ""), " ,");
            while (words.hasMoreTokens()) {
                String word = words.nextToken();
                if (word.endsWith(":")) {
                    labels.put(word.substring(0, word.length() - 1), code.size());
                    continue;
                }
                Instruction instruction = new Instruction();
                instruction.op = Op.valueOf(word.toUpperCase());
                instruction.operand = WITH_OPERAND.contains(instruction.op) ? words.nextToken() : null;
                instruction.line = number;
                code.add(instruction);
            }
        }
    }

    void run() {
        Frame frame = new Frame(-1, null);
        for (int pc = 0; pc < code.size(); ) {
            Instruction in = code.get(pc++);
            executed[in.op.ordinal()]++;
            try {
                switch (in.op) {
                    case PUSH -> stack.push(Long.parseLong(in.operand));
                    case LOAD -> stack.push(Objects.requireNonNullElse(frame.locals.get(in.operand), 0L));
                    case STORE -> frame.locals.put(in.operand, stack.pop());
                    case DUP -> stack.push(stack.peek());
                    case JUMP -> pc = labels.get(in.operand);
                    case JZ -> pc = stack.pop() == 0 ? labels.get(in.operand) : pc;
                    case CALL -> {
                        frame = new Frame(pc, frame);
                        pc = labels.get(in.operand);
                    }
                    case RET -> {
                        pc = frame.returnTo;
                        frame = frame.caller;
                    }
                    case PRINT -> out.println(stack.pop());
                    case HALT -> { return; }
                    default -> {
                        long right = stack.pop(), left = stack.pop();
                        stack.push(switch (in.op) {
                            case ADD -> Math.addExact(left, right);
                            case SUB -> left - right;
                            case MUL -> Math.multiplyExact(left, right);
                            case DIV -> left / right;
                            case MOD -> left % right;
                            default -> throw new IllegalStateException("unexpected " + in.op);
                        });
                    }
                }
            } catch (ArithmeticException | EmptyStackException e) {
                throw new MachineFault(in.line, e);
            }
        }
    }

    @Override
    public void close() { out.println("labels " + labels + ", counts " + Arrays.toString(executed)); }

    public static void main(String[] args) {
        String factorial = """
            call factorial, print, halt
            factorial: dup, store n, jz base   ; n is on the stack
                load n, push 1, sub, call factorial
                load n, mul, ret
            base: push 1, ret
            """;
        String gcd = "push 1071 store a push 462 store b\nloop: load b jz done load a load b mod load b store a store b jump loop\ndone: load a print";
        PrintWriter out = new PrintWriter(System.out);
        for (String source : List.of("push 20 " + factorial, "push 21 " + factorial, gcd, "push 1 add", "fly")) {
            try (StackMachine machine = new StackMachine(source, out)) {
                machine.run();
            } catch (MachineFault e) {
                out.printf("%s: %s%n", e.getMessage(), e.getCause());
            } catch (IllegalArgumentException e) {
                out.println(e.getMessage());
            }
        }
        out.flush();
    }
}
