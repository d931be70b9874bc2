// Variables and enclosing instances reach local classes and lambdas by every route.
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

public class CapturesEverywhere {
    String name;
    Supplier<String> early = () -> "field of " + this.name;

    CapturesEverywhere(String name) { this.name = name; }

    abstract static class Eager {
        final String seen = describe();
        Eager() {}
        Eager(Supplier<String> first) { System.out.println("first " + first.get()); }
        abstract String describe();
    }

    class Inner extends Eager {
        Inner(int n) { super(() -> name + n); }
        Inner(long n) { this((int) n + new Object() { int more() { return name.length(); } }.more()); }
        String describe() { return "inner of " + name; }

        class Innermost {
            String path() { return name + "/" + seen; }
        }
    }

    class Derived extends Inner {
        Derived() { super(4L); }
    }

    static class Foreign extends Inner {
        Foreign(CapturesEverywhere host) { host.super(9); }
    }

    void locals(int a, double b) {
        String c = "c" + a;
        class Base {
            int depth;
            Base(int depth) { this.depth = depth; }
            Base() { this(a); }
            String show() { return depth == 0 ? c + name : new Base(depth - 1).show() + "."; }

            class Member {
                double half() { return b / 2 + depth; }
            }
        }
        long d = 1L << 40;
        class Child extends Base {
            String show() { return super.show() + d; }
            Supplier<String> parent() { return super::show; }
        }
        class Maker {
            Base make() {
                Supplier<Supplier<Base>> twice = () -> Child::new;
                return twice.get().get();
            }
        }
        System.out.println(new Maker().make().show());
        System.out.println(new Child().parent().get());
        System.out.println(new Base(3).new Member().half());
        System.out.println(new Eager() { String describe() { return c + b + name; } }.seen);
        System.out.println(new Base(1) { String show() { return "anonymous " + super.show() + b; } }.show());
    }

    static IntSupplier[] counters() {
        IntSupplier[] made = new IntSupplier[3];
        int index = 0;
        for (int value : new int[] {5, 6, 7}) {
            Object boxed = value * 2;
            if (!(boxed instanceof Integer doubled)) continue;
            made[index++] = new IntSupplier() {
                int calls;
                public int getAsInt() {
                    IntSupplier deeper = () -> value + doubled + calls++;
                    return deeper.getAsInt();
                }
            };
        }
        return made;
    }

    public static void main(String[] args) {
        CapturesEverywhere host = new CapturesEverywhere("host");
        System.out.println(host.early.get());
        host.locals(2, 5);
        System.out.println(host.new Derived().new Innermost().path());
        System.out.println(new Foreign(new CapturesEverywhere("other")).seen);
        System.out.println(host.new Inner(1) { String describe() { return args.length + super.describe(); } }.seen);
        for (IntSupplier counter : counters()) System.out.println(counter.getAsInt() + counter.getAsInt());

        Function<Integer, Function<Integer, Function<Integer, Integer>>> curried = x -> y -> z -> x * 100 + y * 10 + z;
        System.out.println(curried.apply(1).apply(2).apply(3));
        String text = "before";
        Supplier<Integer> bound = text::length;
        text = null;
        System.out.println(bound.get());
        try {
            bound = text::length;
        } catch (NullPointerException e) {
            System.out.println("a bound receiver is checked at once");
        }
        try {
            host = null;
            host.new Inner(0);
        } catch (NullPointerException e) {
            System.out.println("so is an outer instance");
        }
    }
}
