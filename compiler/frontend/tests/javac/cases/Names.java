// Scopes, static contexts, inner classes and forward references.
import static java.lang.Math.*;
import static java.lang.Integer.MAX_VALUE;
import static java.lang.Long.*;
import static java.lang.Double.*;
import java.awt.Color;
import java.net.*;
import java.util.*;
import java.util.Map.Entry;

class Names<T> {
    int early = late; // error
    int earlyThroughThis = this.late;
    int assignedEarly = (late = 1);
    int itself = itself + 1; // error
    int readsStatic = lateStatic;
    Runnable lambda = () -> { int x = late; }; // error
    Object anonymous = new Object() { int x = late; };
    { late++; } // error
    static int earlyStatic = lateStatic; // error
    static { lateStatic = 1; }
    static { return; } // error
    int late;
    static int lateStatic;
    static T shared; // error
    static Inner sharedInner; // error
    static Names<String>.Inner qualifiedInner;
    static class Nested { T value; } // error
    static class Reads { int x = late; } // error
    class Inner { T value; int x = late; static int count; static int peek() { return late; } } // error
    interface A { int X = 1; class Member {} }
    interface B { int X = 2; class Member {} }
    class Ambiguous implements A, B { int x = X; } // error
    class AmbiguousType implements A, B { Member member; } // error
    class Diamond implements A { class Deeper extends Diamond implements A { int x = X; } }
    void method() {}

    static void statics(Names<String> names) {
        late = 1; // error
        method(); // error
        this.late = 1; // error
        super.toString(); // error
        Names.late = 1; // error
        Names.method(); // error
        names.lateStatic = 1;
        names.statics(null);
        names.new Inner();
        names.new Nested(); // error
        new Nested();
        new Object() { int x = late; }; // error
        Object type = Names; // error
        Object pack = java.util; // error
        java.util.List<String> list = new java.util.ArrayList<>();
        java.util.Missing missing; // error
        nowhere.Missing lost; // error
        Missing.call(); // error
        Entry<String, String> entry;
        HashMap.Entry<String, String> inherited;
        double root = sqrt(PI) + MAX_VALUE;
        long least = MIN_VALUE; // error
        int larger = max(1, 2);
        toString(1); // error
        List<String> List = null; List.size();
        int String = 1; String text = "s" + String;
    }

    void locals(int parameter) {
        int parameter; // error
        { int inner; } int inner;
        int twice; { int twice; } // error
        for (int i = 0; ; ) { int i; } // error
        try {} catch (Error parameter) {} // error
        class Local { int parameter; void m(int inner) { int twice; } }
        class Local {} // error
        class Names {} // error
        new Later(); // error
        class Later { Later next = new Later(); }
        record Point(int x) { int sum() { return x + parameter; } } // error
        enum Kind { A; int get() { return late; } } // error
        interface Shape { T get(); } // error
        Names.this.method(); // error
        Inner.this.toString(); // error
        int self = (self = 1) + self;
        undefined++; // error
        parameter.toString(); // error
        null.toString(); // error
        a: a: ; // error
        b: { break b; }
        c: { continue c; } // error
        d: for (;;) { e: for (;;) { continue d; } }
        break; // error
        continue; // error
        for (;;) { break missing; } // error
        return 1; // error
    }

    void patterns(Object o, String s) {
        if (o instanceof String a && a.isEmpty()) {}
        if (o instanceof String b || b.isEmpty()) {} // error
        if (!(o instanceof String c) || c.isEmpty()) {}
        if (!(o instanceof String d)) {} else { d.isEmpty(); }
        if (o instanceof String e) {} else { e.isEmpty(); } // error
        if (!(o instanceof String f)) { return; } f.isEmpty();
        if (!(o instanceof String g)) {} g.isEmpty(); // error
        if (o instanceof String h) {} else { throw new Error(); } h.isEmpty();
        while (!(o instanceof String i)) {} i.isEmpty();
        while (!(o instanceof String j)) { break; } j.isEmpty(); // error
        do {} while (!(o instanceof String k)); k.isEmpty();
        for (; o instanceof String l; l.isEmpty()) { l.isEmpty(); }
        int m = o instanceof String n ? n.length() : 0;
        int p = o instanceof String q ? 0 : q.length(); // error
        if (o instanceof String r && o instanceof Integer r) {} // error
        if (o instanceof String t || o instanceof Integer t) {} // error
        if (o instanceof String s) {} // error
        if (s instanceof String u) {} // error
        if (s instanceof Object v) {} // error
        boolean w = o instanceof String x; x.isEmpty(); // error
        if (o instanceof String y & y.isEmpty()) {} // error
    }
}

class Constructors {
    int field;
    class Inner {}
    static class Qualified extends Inner { Qualified(Constructors outer) { outer.super(); } }
    class Sub extends Inner { Sub() { super(); } }
    static class NeedsArgument { NeedsArgument(Object x) {} }
    static class Implicit extends NeedsArgument {} // error
    static class Explicit extends NeedsArgument { Explicit() {} } // error
    class UsesOuter extends NeedsArgument { UsesOuter() { super(field); } }
    class UsesOwn extends NeedsArgument { int own; UsesOwn() { super(own); } } // error
    class UsesThis extends NeedsArgument { UsesThis() { super(this); } } // error
    class UsesMethod extends NeedsArgument { UsesMethod() { super(toString()); } } // error
    class UsesAnonymous extends NeedsArgument { UsesAnonymous() { super(new Object() { int x = field; }); } }
    class CapturesOwn extends NeedsArgument { int own; CapturesOwn() { super(new Object() { int x = own; }); } } // error
    Constructors(Object o) {}
    Constructors(int x) { this(new Inner()); } // error
    Constructors(long x) { field = 1; this(null); } // error
    void method() { this(null); } // error
    static void make() { new Inner(); } // error
    static class Circle { Circle() { this(); } } // error
    static class Stranger extends NeedsArgument { Stranger(Constructors outer) { outer.super(1); } } // error
    private int secret;
    static class Heir extends Constructors { Heir() { super(null); } int read() { return secret; } } // error
    static class Careful extends Constructors { Careful() { super(null); } int read() { return super.secret; } }
    class Shadow { void method(int x) {} void call() { method(); } } // error
}
