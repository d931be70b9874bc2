// Parses JSON into maps and lists, looks values up by path, and prints it again.
import java.util.*;

public class JsonRoundTrip {
    static class JsonException extends Exception {
        JsonException(String message, int position) { super(message + " at " + position); }
    }

    private final String text;
    private int pos;

    JsonRoundTrip(String text) { this.text = text; }

    private char peek() throws JsonException {
        while (pos < text.length() && Character.isWhitespace(text.charAt(pos))) pos++;
        if (pos >= text.length()) throw new JsonException("unexpected end", pos);
        return text.charAt(pos);
    }

    private boolean accept(char c) throws JsonException {
        if (peek() != c) return false;
        pos++;
        return true;
    }

    private void expect(char c) throws JsonException {
        if (!accept(c)) throw new JsonException("expected '" + c + "'", pos);
    }

    Object value() throws JsonException {
        if (accept('{')) {
            Map<String, Object> object = new LinkedHashMap<>();
            if (accept('}')) return object;
            do {
                String key = string();
                expect(':');
                object.put(key, value());
            } while (accept(','));
            expect('}');
            return object;
        } else if (accept('[')) {
            List<Object> array = new ArrayList<>();
            while (!accept(']')) {
                if (!array.isEmpty()) expect(',');
                array.add(value());
            }
            return array;
        } else if (peek() == '"') {
            return string();
        }
        int start = pos;
        while (pos < text.length() && ",]} \n".indexOf(text.charAt(pos)) < 0) pos++;
        String word = text.substring(start, pos);
        try {
            return switch (word) {
                case "null" -> null;
                case "true", "false" -> Boolean.valueOf(word);
                default -> {
                    if (word.contains(".") || word.toLowerCase().contains("e")) yield Double.valueOf(word);
                    yield Long.valueOf(word);
                }
            };
        } catch (NumberFormatException e) {
            JsonException failure = new JsonException("bad literal " + word, start);
            failure.initCause(e);
            throw failure;
        }
    }

    private String string() throws JsonException {
        expect('"');
        StringBuilder sb = new StringBuilder();
        for (char c; (c = text.charAt(pos++)) != '"'; ) {
            if (c != '\\') {
                sb.append(c);
                continue;
            }
            switch (c = text.charAt(pos++)) {
                case 'n' -> sb.append('\n');
                case 'u' -> sb.append((char) Integer.parseInt(text.substring(pos, pos += 4), 16));
                default -> sb.append(c);
            }
        }
        return sb.toString();
    }

    static String render(Object value, String indent) {
        if (value instanceof Map<?, ?> map && !map.isEmpty()) {
            StringJoiner joiner = new StringJoiner(",\n", "{\n", "\n" + indent + "}");
            for (Map.Entry<?, ?> e : map.entrySet()) {
                joiner.add(indent + "  " + render(e.getKey(), "") + ": " + render(e.getValue(), indent + "  "));
            }
            return joiner.toString();
        }
        if (value instanceof List<?> list) {
            List<String> parts = new ArrayList<>();
            for (Object item : list) parts.add(render(item, indent));
            return "[" + String.join(", ", parts) + "]";
        }
        if (!(value instanceof String s)) return String.valueOf(value);
        StringBuilder sb = new StringBuilder("\"");
        for (char c : s.toCharArray()) sb.append(c < 32 || c > 126 || c == '"' ? String.format("\\u%04x", (int) c) : c);
        return sb.append('"').toString();
    }

    @SuppressWarnings("unchecked")
    static <T> T lookUp(Object root, String path) {
        for (String part : path.split("\\.")) {
            root = root instanceof List ? ((List<Object>) root).get(Integer.parseInt(part)) : ((Map<String, Object>) root).get(part);
        }
        return (T) root;
    }

    public static void main(String[] args) throws Exception {
        String source = """
            {"name": "caf\\u00e9 \\"Sol\\"", "open": true, "owner": null, "extras": {},
             "menu": [{"item": "tea", "price": 2.5}, {"item": "cake", "price": 4e0, "sizes": [1, 2, 30000000000]}]}
            """;
        Object root = new JsonRoundTrip(source).value();
        String pretty = render(root, "");
        System.out.println(pretty);
        System.out.println("round trip: " + root.equals(new JsonRoundTrip(pretty).value()));
        double price = lookUp(root, "menu.0.price");
        Number size = lookUp(root, "menu.1.sizes.2");
        System.out.println(price * 2 + " " + size.intValue() + " " + JsonRoundTrip.<String>lookUp(root, "name").length());
        for (String bad : List.of("[1, 2", "{\"a\" 1}", "[nil]")) {
            try {
                new JsonRoundTrip(bad).value();
            } catch (JsonException e) {
                System.out.println(e.getMessage() + (e.getCause() == null ? "" : " because " + e.getCause()));
            }
        }
    }
}
