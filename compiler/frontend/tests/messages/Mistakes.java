import java.util.*;
import java.util.function.*;

class Mistakes {
    record Person(String name, int age) {}

    static <T> void merge(List<T> into, List<T> from) {}

    void generics(List<Person> people, List<String> names) {
        Collections.sort(people);
        merge(people, names);
        List<Double> sizes = Arrays.asList(1, 2);
        List<int> counts;
        people.sort(Comparator.comparing(person -> person.name()).reversed());
        people.sort(Comparator.comparingInt(Person::name));
        Function<Integer, String> show = Integer::toString;
    }

    void names(String[] args, List<String> names, int itemCount) {
        system.out.println(itemcount);
        string text = args[0].lenght();
        int sum = args.length() + names.length;
        BigInteger large;
        names[0] = "first";
    }

    void values(String text, double real) {
        float narrow = 2.5;
        int whole = real;
        char letter = "x";
        if (text < "m" || text == 'c') {}
        Math.max(1, text);
        new Person(text);
    }

    void oneErrorEach() {
        var lost = missing();
        lost.anything(lost + 1, item -> item.whatever());
        for (String each : lost) {}
    }
}
