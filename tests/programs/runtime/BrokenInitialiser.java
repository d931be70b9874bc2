// A class whose initialiser throws stays unusable, and one that is under way may use itself.
public class BrokenInitialiser {
    static int zero;

    static class Broken { static int value = 1 / zero; }

    static class Early {
        static int first = peek();
        static int second = 5;
        static int peek() { return Early.second + 1; }
    }

    public static void main(String[] args) {
        for (int attempt = 0; attempt < 2; attempt++) {
            try {
                System.out.println(Broken.value);
            } catch (ExceptionInInitializerError e) {
                System.out.println("first: " + e.getCause());
            } catch (NoClassDefFoundError e) {
                System.out.println("later: " + e.getMessage());
            }
        }
        System.out.println(Early.first + " " + Early.second);
    }
}
