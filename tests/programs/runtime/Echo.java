// The arguments and standard input arrive as they were given.
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;

public class Echo {
    public static void main(String[] args) throws IOException {
        for (String argument : args) System.out.println(argument.length() + " " + argument);
        BufferedReader reader = new BufferedReader(new InputStreamReader(System.in));
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
            System.out.println(line.length() + " " + line);
        }
    }
}
