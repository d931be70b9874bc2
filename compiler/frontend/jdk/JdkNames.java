// Lists the names in the running JDK's public API, so that the compiler can tell valid Java that
// its library lacks from a mistake. Run it on JDK 17 whenever the library gains a class:
//
//     java compiler/frontend/jdk/JdkNames.java compiler/frontend

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.stream.Collectors;
import java.util.stream.Stream;

public class JdkNames {
    private static Path library;

    public static void main(String[] args) throws Exception {
        library = Path.of(args[0], "library");
        Map<String, Set<String>> classes = new TreeMap<>();
        Map<String, Set<String>> members = new TreeMap<>();
        for (Class<?> type : publicClasses()) {
            String pack = type.getPackageName();
            String name = type.getCanonicalName();
            classes.computeIfAbsent(pack, key -> new TreeSet<>()).add(name.substring(pack.length() + 1));
            if (isInLibrary(type)) {
                Set<String> found = new TreeSet<>();
                describe(type.getDeclaredConstructors(), found);
                collectMembers(type, found);
                if (Modifier.isFinal(type.getModifiers())) {
                    found.add("final");
                }
                members.put(name, found);
            }
        }
        write(Path.of(args[0], "jdk", "classes.txt"), classes);
        write(Path.of(args[0], "jdk", "members.txt"), members);
    }

    private static List<Class<?>> publicClasses() throws IOException, ClassNotFoundException {
        List<Class<?>> found = new ArrayList<>();
        for (ModuleReference reference : ModuleFinder.ofSystem().findAll()) {
            Module module = ModuleLayer.boot().findModule(reference.descriptor().name()).orElse(null);
            if (module == null) {
                continue;
            }
            try (ModuleReader reader = reference.open()) {
                for (String file : reader.list().filter(name -> name.matches(".*/.*\\.class")).toList()) {
                    String name = file.substring(0, file.lastIndexOf('.')).replace('/', '.');
                    if (module.isExported(name.substring(0, name.lastIndexOf('.')))) {
                        found.add(Class.forName(module, name));
                    }
                }
            }
        }
        found.removeIf(type -> !isVisible(type));
        return found;
    }

    private static boolean isVisible(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        return Modifier.isPublic(type.getModifiers()) && (outer == null || isVisible(outer));
    }

    private static boolean isInLibrary(Class<?> type) {
        return Files.exists(library.resolve(type.getNestHost().getName().replace('.', '/') + ".java"));
    }

    /** Those of `type`, and of each supertype that has no line of its own. */
    private static void collectMembers(Class<?> type, Set<String> found) {
        describe(type.getDeclaredFields(), found);
        describe(type.getDeclaredMethods(), found);
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .filter(parent -> !isVisible(parent) || !isInLibrary(parent))
                .forEach(parent -> collectMembers(parent, found));
    }

    private static void describe(Member[] members, Set<String> found) {
        for (Member member : members) {
            if (member.isSynthetic() || (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0) {
                continue;
            }
            if (member instanceof Executable code) {
                String params = Stream.of(code.getParameterTypes())
                        .map(Class::getSimpleName)
                        .collect(Collectors.joining(",", "(", ")"));
                found.add((code instanceof Method ? code.getName() : "new") + params);
            } else {
                found.add(member.getName());
            }
        }
    }

    private static void write(Path file, Map<String, Set<String>> table) throws IOException {
        List<String> lines = new ArrayList<>();
        table.forEach((key, words) -> lines.add((key + " " + String.join(" ", words)).strip()));
        Files.write(file, lines);
    }
}
