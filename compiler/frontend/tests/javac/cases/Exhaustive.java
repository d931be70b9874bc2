// A switch expression covers every value of its selector.
class Exhaustive {
    enum Day { MON, TUE }
    int all(Day day) { return switch (day) { case MON -> 1; case TUE -> 2; }; }
    int some(Day day) { return switch (day) { case MON -> 1; }; } // error
    int rest(Day day) { return switch (day) { case MON -> 1; default -> 2; }; }
    int numbers(int n) { return switch (n) { case 1 -> 1; }; } // error
    void statement(Day day) { switch (day) { case MON -> {} } }
}
