package uma.text;

import java.util.Comparator;

/** {@code String.CASE_INSENSITIVE_ORDER}. */
public final class CaseInsensitiveOrder implements Comparator<String> {
    public int compare(String a, String b) { return Casing.compare(a, b); }
}
