// Which field, method and outer instance a name means, and which method overrides which.
import static java.lang.Math.*;

import java.util.function.*;

public class MemberLookup {
    private String tag;

    MemberLookup(String tag) { this.tag = tag; }

    private String secret() { return "secret " + tag; }

    String open() { return "open " + tag; }

    class Heir extends MemberLookup {
        Heir() { super("heir"); }

        String report() { return tag + ", " + super.tag + ", " + secret() + ", " + open(); }
    }

    class Part {
        String owner() { return tag; }
    }

    class Extension extends Part {
        Extension(MemberLookup other) { other.super(); }

        String owners() { return owner() + " " + tag; }
    }

    static class Holder {
        final Supplier<String> held;

        Holder(Supplier<String> held) { this.held = held; }
    }

    class Early extends Holder {
        Early(int count) {
            super(new Supplier<>() {
                public String get() { return tag + count; }
            });
        }
    }

    interface Sink<T> {
        default String put(T item) { return "any"; }
    }

    interface TextSink extends Sink<String> {
        default String put(String item) { return "text " + Sink.super.put(item); }
    }

    static class Provider {
        public String put(Integer item) { return "number"; }
    }

    static class Adopter extends Provider implements Sink<Integer> {}

    static class Plain implements Sink<String>, TextSink {}

    static class Erased<U> implements Sink<U> {
        public String put(Object item) { return "erased"; }
    }

    static class Later extends Erased<Object> {
        public String put(Object item) { return "later " + super.put(item); }
    }

    interface Length extends Function<String, Integer> {
        int measure(String text);

        default Integer apply(String text) { return measure(text) * 2; }
    }

    enum Step implements IntUnaryOperator {
        DOUBLE("x2") {
            public int applyAsInt(int value) { return value * 2; }
        },
        KEEP;

        private final String[] notes;

        Step(String... notes) { this.notes = notes; }

        public int applyAsInt(int value) { return value + notes.length; }
    }

    static <T> String feed(Sink<T> sink, T item) { return sink.put(item); }

    static int max(int first, int second) { return -1; }

    public static void main(String[] args) {
        MemberLookup first = new MemberLookup("first");
        MemberLookup second = new MemberLookup("second");
        System.out.println(first.new Heir().report());
        System.out.println(first.new Extension(second).owners());
        System.out.println(second.new Part() { String both() { return owner() + "!"; } }.both());
        System.out.println(first.new Early(3).held.get());
        System.out.println(feed(new Adopter(), 1) + ", " + feed(new Plain(), "s") + ", " + feed(new Later(), "s"));
        Function<String, Integer> length = (Length) String::length;
        System.out.println(length.andThen(Step.DOUBLE::applyAsInt).apply("four") + " " + Step.KEEP.applyAsInt(1));
        System.out.println(max(1, 2) + " " + min(1, 2) + " " + floor(PI));
        Object subject = first;
        if (!(subject instanceof MemberLookup found) || found.tag.isEmpty()) {
            return;
        }
        System.out.println(found.secret());
    }
}
