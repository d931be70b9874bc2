package uma.text;

import java.util.HashMap;

/** The pool behind {@code String.intern}, which starts out with the program's literals. */
public final class Interned {
    private static HashMap<String, String> pool;

    private Interned() {}

    public static String canonical(String text) {
        if (pool == null) {
            pool = new HashMap<String, String>();
            for (String literal : Vm.literals()) pool.put(literal, literal);
        }
        String known = pool.putIfAbsent(text, text);
        return known != null ? known : text;
    }
}
