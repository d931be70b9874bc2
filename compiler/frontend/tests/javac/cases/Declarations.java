// Modifiers, supertypes, overriding, and the rules of enums, records and sealed types.
import java.io.IOException;
import java.util.*;

private class PrivateTop {} // error
static class StaticTop {} // error
abstract final class AbstractFinal {} // error
final interface FinalInterface {} // error
abstract enum AbstractEnum {} // error
abstract record AbstractRecord() {} // error
final class Final {}
class ExtendsFinal extends Final {} // error
class ExtendsInterface extends Runnable {} // error
class ImplementsClass implements Final {} // error
interface ExtendsClass extends Final {} // error
abstract class Twice implements Runnable, Runnable {} // error
class ExtendsVariable<T> extends T {} // error
class ExtendsWildcard extends ArrayList<?> {} // error
class GenericException<T> extends Exception {} // error
class OutOfBound extends Bounded<String> {} // error
class Bounded<T extends Number> {}
class CircularBound<T extends T> {} // error
class TwoClasses<T extends Number & Final> {} // error
class VariableAndMore<T, U extends T & Runnable> {} // error
class ArrayBound<T extends int[]> {} // error
class SameParameter<T, T> {} // error
class Recursive<T extends Comparable<T>, U extends List<? extends T>> {}
abstract class TwoForms extends ArrayList<String> implements List<Integer> {} // error
class Outer { class Outer {} } // error

abstract class Members {
    int field;
    long field; // error
    final volatile int both = 1; // error
    abstract int notMethod; // error
    public private void access() {} // error
    abstract void withBody() {} // error
    void withoutBody(); // error
    private abstract void hidden(); // error
    static abstract void shared(); // error
    default void notInterface() {} // error
    transient void notField() {} // error
    void same(int a) {}
    int same(int b) { return 0; } // error
    void erased(List<String> a) {}
    void erased(List<Integer> a) {} // error
    void spread(int[] a) {}
    void spread(int... a) {} // error
    abstract void parameters(int a, int a); // error
    void throwsString() throws String {} // error
    <X extends Exception> void throwsVariable() throws X {}
    static Members(int a) {} // error
    Members() {}
    Members() {} // error
    Missing missing(Lost lost) { return lost.anything(); } // error
    class Member {}
    interface Member {} // error
    void notify() {} // error
}

interface Interface {
    int UNSET = 1;
    private int SECRET = 1; // error
    void body() {} // error
    default void none(); // error
    static void shared() {}
    private void helper() {}
    private static void staticHelper() {}
    protected void guarded(); // error
    final void fixed(); // error
    default static void mixed() {} // error
    default String toString() { return ""; } // error
    int hashCode();
    Object clone();
    private class Hidden {} // error
    default void parent() { super.toString(); } // error
}

class Base {
    public void open() {}
    protected Object result() { return null; }
    int primitive() { return 0; }
    final void fixed() {}
    static void shared() {}
    static void alsoShared() {}
    void instance() {}
    private void secret() {}
    void quiet() {}
    void loud() throws IOException {}
    void louder() throws IOException {}
    <T> T generic(T t) { return t; }
    <T> T erased(T t) { return t; }
    <T extends Number> void bounded(T t) {}
    void list(List<String> list) {}
    void rawList(List<String> list) {}
    void wasRaw(List list) {}
    List<String> strings() { return null; }
    List<String> rawStrings() { return null; }
}

class Derived extends Base {
    void open() {} // error
    @Override public String result() { return null; }
    long primitive() { return 0; } // error
    void fixed() {} // error
    void shared() {} // error
    @Override static void alsoShared() {} // error
    static void instance() {} // error
    int secret() { return 0; }
    void quiet() throws Exception {} // error
    void loud() throws IOException, RuntimeException {}
    void louder() throws Exception {} // error
    @Override <U> U generic(U u) { return u; }
    @Override Object erased(Object o) { return o; }
    @Override <T extends Runnable> void bounded(T t) {} // error
    void list(List<Integer> list) {} // error
    @Override void rawList(List list) {}
    void wasRaw(List<String> list) {} // error
    List<Object> strings() { return null; } // error
    List rawStrings() { return null; }
    @Override void nothing() {} // error
    @Override public boolean equals(Derived other) { return true; } // error
    @Override protected void finalize() {}
}

interface Left { default void m() {} }
interface Right { default void m() {} }
interface Plain { void m(); }
interface Lower extends Left { default void m() {} }
interface Gives { int m(); }
class Conflict implements Left, Right {} // error
interface InterfaceConflict extends Left, Plain {} // error
abstract class AbstractConflict implements Left, Plain {} // error
class Resolved implements Left, Right { public void m() { Left.super.m(); } }
class Nearest implements Left, Lower {}
class Bypass implements Left, Lower { public void m() { Left.super.m(); } } // error
class Indirect implements Lower { public void m() { Left.super.m(); } } // error
class AbstractSuper implements Plain { public void m() { Plain.super.m(); } } // error
interface Results extends Plain, Gives {} // error
class Provides { public void m() {} }
class Inherits extends Provides implements Left, Right, Plain {}
class InheritsWrong extends Provides implements Gives {} // error
class Shy { void m() {} }
class InheritsShy extends Shy implements Plain {} // error
abstract class Withholds { public abstract void m(); }
abstract class Covered extends Withholds implements Left, Right {}
class Uncovered extends Withholds implements Left {} // error
class Lacking implements Plain {} // error
class OwnAbstract { abstract void m(); } // error
class Compares implements Comparable<Compares> { public int compareTo(Compares o) { return 0; } }
class ComparesObject implements Comparable<String> { public int compareTo(Object o) { return 0; } } // error
class ComparesRaw implements Comparable { public int compareTo(Object o) { return 0; } }
@FunctionalInterface interface Functional { void m(); boolean equals(Object o); default void n() {} }
@FunctionalInterface interface Empty {} // error
@FunctionalInterface class NotInterface {} // error
class Statics implements Statik { void m() { shared(); } } // error
interface Statik { static void shared() {} }

enum Colour {
    RED, GREEN { int shade() { return 1; } },
    RED, // error
    BLUE(1), // error
    EARLY(LATE), LATE; // error
    static int count;
    static final int LIMIT = 1;
    Colour() { int x = LIMIT; }
    Colour(Colour other) { count++; } // error
    public Colour(String name) {} // error
    Colour(long x, long y) { super(); } // error
    int shade() { return 0; }
    static Colour[] values() { return null; } // error
    public String name() { return ""; } // error
}
enum Operation { ADD { int apply() { return 1; } }; abstract int apply(); }
enum Unfinished { ADD { int apply() { return 1; } }, SUB; abstract int apply(); } // error
enum Hollow { ADD {}; abstract int apply(); } // error
enum Bare implements Plain { ONE } // error
class ExtendsEnum extends Operation {} // error

record Point(int x, int y) { Point { if (x < 0) x = 0; } Point() { this(0, 0); } static int count; }
record Undelegated(int x) { Undelegated() {} } // error
record Renamed(int x) { Renamed(int y) { this.x = y; } } // error
record Returns(int x) { Returns { return; } } // error
record Assigns(int x) { Assigns { this.x = x; } } // error
record Throws(int x) { Throws(int x) throws Exception { this.x = x; } } // error
record Private(int x) { private Private {} } // error
record Delegates(int x) { Delegates { this(1); } } // error
record ShyAccessor(int x) { int x() { return x; } } // error
record WrongAccessor(int x) { public long x() { return x; } } // error
record Accessor(int x) { @Override public int x() { return x; } }
record Reserved(int hashCode) {} // error
record Spread<T>(T first, T... rest) { static Spread<String> one = new Spread<>("a", "b", "c"); }
record Implements(int m) implements Gives {}
record Mismatch(long m) implements Gives {} // error
abstract class ExtendsRecord extends Record {} // error

sealed interface Shape permits Circle, Square, Open {}
record Circle() implements Shape {}
final class Square implements Shape {}
non-sealed class Open implements Shape {}
final class Intruder implements Shape {} // error
sealed class Lonely {} // error
sealed class Implied {}
class Unmarked extends Implied {} // error
non-sealed class NoParent {} // error
sealed class Wrong permits Final {} // error
sealed interface Closed { record One() implements Closed {} enum Two implements Closed {} }

class Uses {
    Object a = new Shape() {}; // error
    Object b = new Final() {}; // error
    Object c = new Plain(); // error
    Object d = new Withholds(); // error
    Object e = new Plain() {}; // error
    Object f = new Plain(1) { public void m() {} }; // error
    Object g = new Operation(); // error
    Runnable h = (Runnable) (Closed) null; // error
    Runnable i = (Runnable) (Shape) null;
    int j = new Point().x; // error
    void m(Statik s) { s.shared(); } // error
    void n() { final class Local extends Implied {} } // error
}
