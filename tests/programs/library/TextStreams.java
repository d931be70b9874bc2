// Scanner on standard input, readers on strings, and writers that hold text back until they are flushed.
import java.io.*;
import java.util.*;

public class TextStreams {
    public static void main(String[] args) throws IOException {
        Scanner in = new Scanner(System.in);
        System.out.println(in.nextInt() + " [" + in.nextLine() + "] [" + in.nextLine() + "]");
        try {
            in.nextInt();
        } catch (InputMismatchException e) {
            System.out.println("not a number: [" + in.nextLine() + "]");
        }
        while (in.hasNext()) {
            if (in.hasNextInt()) System.out.println("int " + in.nextInt());
            else if (in.hasNextLong()) System.out.println("long " + in.nextLong());
            else if (in.hasNextDouble()) System.out.println("double " + in.nextDouble());
            else if (in.hasNextBoolean()) System.out.println("boolean " + in.nextBoolean());
            else System.out.println("word " + in.next());
        }
        System.out.println(in.hasNextLine() + " [" + in.nextLine() + "] " + in.hasNextLine());

        try (BufferedReader reader = new BufferedReader(new StringReader("a\r\n\nb\rc"))) {
            for (String line; (line = reader.readLine()) != null; ) System.out.println("[" + line + "]");
        }
        StringWriter kept = new StringWriter();
        new PrintWriter(kept).append('x').printf("%03d", 7).println(1.5);
        System.out.print(kept);

        PrintWriter out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out)));
        out.println("second");
        System.out.println("first");
        out.flush();
        new PrintWriter(System.out, true).println("flushed by itself");
        new PrintWriter(System.out).println("never flushed");
        out.print("flushed by closing\n");
        out.close();
        System.out.println("after closing");
    }
}
