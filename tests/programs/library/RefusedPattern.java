// A regular expression beyond the matcher stops the program, even inside a handler for exceptions.
// exit: 1
// stderr: the regular expression "(a)\1" is not supported
public class RefusedPattern {
    public static void main(String[] args) {
        System.out.println("before");
        try {
            System.out.println("aa".matches("(a)\\1"));
        } catch (Exception e) {
            System.out.println("hidden");
        }
    }
}
