// Compiles many programs in one JVM. Each line of the input is a source file or a folder of them.
// Each line of the output has the places of that program's errors, as `File.java:LINE`.
// The argument is a folder for the class files.

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.*;

public class Verdicts {
    private static final List<String> OPTIONS = List.of("-proc:none", "-Xmaxerrs", "1000", "-nowarn");

    public static void main(String[] args) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        files.setLocation(StandardLocation.CLASS_PATH, List.of());
        files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(Files.createDirectories(Path.of(args[0]))));
        for (String program : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
            DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
            try (Stream<Path> all = Files.walk(Path.of(program))) {
                List<Path> sources = all.filter(path -> path.toString().endsWith(".java")).sorted().toList();
                var units = files.getJavaFileObjectsFromPaths(sources);
                JavacTask task = (JavacTask) compiler.getTask(null, files, found, OPTIONS, null, units);
                task.parse();
                if (errors(found).isEmpty()) {
                    task.generate();
                }
            } catch (IllegalStateException crash) {
                // javac sometimes crashes while it recovers from an error that it has reported.
                if (errors(found).isEmpty()) {
                    throw crash;
                }
            }
            System.out.println(errors(found));
        }
    }

    private static String errors(DiagnosticCollector<JavaFileObject> found) {
        return found.getDiagnostics().stream()
                .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                .map(error -> Path.of(error.getSource().getName()).getFileName() + ":" + error.getLineNumber())
                .distinct()
                .collect(Collectors.joining(" "));
    }
}
