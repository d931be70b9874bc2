// Rules that few programs meet.
import java.io.Serializable;
import java.util.*;
import java.util.function.*;

class Corners {
    private class Secret {}
    static class Heir extends Corners { Object secret = new Secret(); }
    interface Visits<T> { void each(Consumer<T> action); }
    static abstract class Open<T, C> implements Visits<T> { public void each(C action) {} }
    static class Closed<T> extends Open<T, Consumer<T>> {}
    static class Measure<N extends Number> {}
    List<Measure<?>> same = new ArrayList<Measure<? extends Number>>();
    List<Measure<?>> narrower = new ArrayList<Measure<? extends Integer>>(); // error

    static class Tree<T> {
        class Node { T item; Node next; class Leaf { T copy = item; } }
        Node root;
        Node[] nodes = new Node[1]; // error
        Tree<T>.Node[] erased = new Tree.Node[1];
        boolean test(Object o) { return o instanceof Node; } // error
        boolean testRaw(Object o) { return o instanceof Tree.Node; }
        private int secret;
        <U extends Tree<T>> int peek(U other) { return other.secret; } // error
        static <T> T shadow(T t) { return t; }
        <T> void hide(T t) { root.item = t; } // error
        void local() { class Item { T value; } Item[] items = new Item[1]; } // error
    }
    static class Words extends Tree<String> {
        int size = root.next.item.length();
        Node node = new Node();
        Node.Leaf leaf = node.new Leaf();
        class Twig extends Node { int size = item.length(); }
        int wrong = node.item.intValue(); // error
    }
    Tree<String>.Node typed = new Words().root;
    Tree<Integer>.Node mistyped = new Words().root; // error
    Words.Node inherited = typed;
    int throughHeir = inherited.item.length();
    Map<String, String>.Entry<String, String> qualified; // error

    static class Twice<A, B> { void m(A a) {} void n(A a) {} void n(List<B> b) {} }
    static class Collides extends Twice<List<String>, String> {} // error
    interface Pair { <T> void m(T t); }
    interface Erases { void m(Object o); }
    interface Merged extends Pair, Erases {}
    Merged merged = o -> {};
    static class StaticClash { static void m(List<String> list) {} }
    static class StaticClashHeir extends StaticClash { static void m(List<Integer> list) {} } // error
    <T> Corners(T t, List<T> list) {}
    Corners() { <String>this("s", new ArrayList<>()); }
    Object explicit = new <Integer>Corners("s", null); // error
    Object both = new <String>ArrayList<>(); // error
    Object extra = new ArrayList<>() { void added() {} }; // error
    Object hidden = new ArrayList<>() { private void added() {} };
    Object constructor = new Object() { static int count; static void m() {} };

    interface Constants { int A = 1, B = A + 1; String S = "s" + B; long L = 1L << B; }
    int labels(int n) { switch (n) { case Constants.B: case (int) Constants.L: case 'a' / 2: case true ? 7 : 8: } return n; }
    void notConstant(int n, Constants c) { switch (n) { case c.A: } } // error
    void boxedConstant(int n) { final Integer one = 1; switch (n) { case one: } } // error
    void castConstant(String s) { switch (s) { case (String) "a": case "b" + (char) 99: } }
    void objectConstant(String s) { switch (s) { case (String) (Object) "a": } } // error

    enum Level { LOW { private int own; int get() { return own + shared + guarded; } }; private static int shared; int guarded; }
    enum Hiding { LOW { int get() { return secret; } }; private int secret; } // error
    enum Compared { A; boolean m(Level level) { return this == level; } } // error
    int viaBody = Level.LOW.get(); // error
    Comparable<Level> comparable = Level.LOW;
    <E extends Level> void bounded(E e) { switch (e) { case LOW: } } // error
    <S extends String> void text(S s) { switch (s) { case "s": } String t = s + 1; } // error

    <T extends Number & Comparable<T>> void intersection(T t) { Comparable<T> c = t; Serializable s = t; Runnable r = t; } // error
    <T> void statics() { T.toString(); } // error
    <T extends Integer> void staticOfBound() { T.parseInt("1"); }
    void arrays(int[] a, List<String>[] b) { int[] c = a.clone(); b.clone()[0].get(0).length(); a.equals(b); a.getClass(); }
    void finalise(int[] a) { a.length(); } // error
    void captured(List<? extends List<? extends Number>> deep) {
        for (var row : deep) for (var each : row) each.intValue();
        deep.get(0).add(deep.get(0).get(0)); // error
    }
    void voids() { var x = voids(); } // error
    void voidOperand() { String s = "s" + voids(); } // error
    void voidArgument() { System.out.println(voids()); } // error
    void voidReturn() { return voids(); } // error
    void voidTest() { if (voids() instanceof Object) {} } // error
    void voidParentheses() { Runnable r = () -> (voids()); } // error
    void lambdaThis() { Supplier<Corners> s = () -> this; Supplier<Object> t = () -> new Object() { Corners c = this; }; } // error
    void lambdaMixed(boolean b) { Runnable r = () -> { if (b) return; else return 1; }; } // error
    void lambdaCast(boolean b) { Object o = (Runnable) (b ? () -> {} : null); } // error
    void lambdaReceiver() { (() -> {}).run(); } // error
    void lambdaOperand() { boolean b = (() -> {}) == null; } // error
    void conditionalReceiver(boolean b) { (b ? new ArrayList<String>() : new HashSet<String>()).iterator().next().length(); }
    void conditionalNull(boolean b) { var v = b ? null : null; } // error
    void equalities(List<String> a, List<Integer> b, Class<String> c) { boolean x = a == b; } // error
    void classes(Object o, String s) { boolean x = o.getClass() == String.class; }
    void otherClasses(String s) { boolean x = s.getClass() == Integer.class; } // error
    void comparables(Comparable<String> c) { boolean x = c == (Integer) 1; } // error
    <T> void variables(T t, String s) { boolean x = t == s; boolean y = t == null; }
    <T> void variableAndNumber(T t) { boolean x = t == 1; } // error
    void wildcardField(Tree<?> tree) { tree.root = tree.root.next; } // error
    void wildcardInner(Tree<?> tree) { Object item = tree.root.item; Tree<?>.Node node = tree.root; }
    void rawInner(Tree tree) { String item = tree.root.item; } // error
    void uncheckedResult(List raw) { String s = Collections.max(raw); } // error
    void uncheckedPlain(List raw) { String s = plain(raw).get(0); } // error
    List<String> plain(List<String> list) { return list; }
    void superBound(Comparator<? super String> c) { c.compare("a", "b"); c.reversed().compare("a", "b"); c.thenComparing(String::length); } // error
    void recursive(Enum<?> e) { e.compareTo(e); } // error
    void recursiveName(Enum<?> e) { e.name().length(); }
    <T extends Comparable<? super T>> T most(List<? extends T> list) { return Collections.max(list); }
    void mostOf(List<? extends Level> levels) { most(levels).ordinal(); }
    void sortWild(List<? extends Comparable<?>> list) { Collections.sort(list); } // error
    void swap(List<?> list) { Collections.swap(list, 0, 1); list.set(0, list.get(1)); } // error
}
