// Static code of an inner class runs without an outer object, so the outer class may be uninitialised.
public class StaticsOfInnerClasses {
    public static void main(String[] args) {
        System.out.println(ByMethod.Inner.read());
        System.out.println(ByField.Inner.copy);
        System.out.println(ByLambda.Inner.Deeper.reader().getAsInt());
    }
}

class ByMethod {
    static int value = "seven".length();

    static {
        System.out.println("ByMethod starts");
    }

    class Inner {
        static int read() {
            return value;
        }
    }
}

class ByField {
    static int value = "eleven".length();

    class Inner {
        static int copy = value;
    }
}

class ByLambda {
    static int value = "thirteen".length();

    class Inner {
        class Deeper {
            static java.util.function.IntSupplier reader() {
                return () -> value;
            }
        }
    }
}
