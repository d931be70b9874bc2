// Switches, loops over elements, and exceptions.
import java.io.*;
import java.util.*;

class Statements {
    enum Day { MON, TUE; static final Day ALIAS = MON; }
    static final int ONE = 1;
    static final String NAME = "n";
    int i; long l; byte b; char c; Integer boxed; Character letter; String s; Day day; Object o; boolean flag;
    void nothing() {}

    int switches() {
        switch (i) { case ONE: case ONE + 1: case 'c': default: }
        switch (i) { case ONE: case 1: } // error
        switch (i) { default: default: } // error
        switch (i) { case i: } // error
        switch (i) { case 1L: } // error
        switch (i) { case "s": } // error
        switch (b) { case 127: }
        switch (b) { case 128: } // error
        switch (c) { case 97: case 'b': }
        switch (c) { case 97: case 'a': } // error
        switch (boxed) { case 1: }
        switch (boxed) { case 'a': } // error
        switch (letter) { case 97: }
        switch (l) { case 1: } // error
        switch (s) { case NAME: case NAME + 1: }
        switch (s) { case "n", NAME -> {} } // error
        switch (s) { case 1: } // error
        switch (day) { case MON, TUE: }
        switch (day) { case Day.MON: } // error
        switch (day) { case WED: } // error
        switch (day) { case ALIAS: } // error
        switch (day) { case MON: case MON: } // error
        switch (i) { case 1: int x; case 2: x = 1; }
        switch (i) { case 1: int x; case 2: int x; } // error
        switch (i) { case 1 -> { int x; } case 2 -> { int x; } }
        switch (i) { case 1: continue; } // error
        switch (i) { case 1: yield 1; } // error
        i = switch (i) { case 1 -> 1; default -> { yield 2; } };
        i = switch (i) { case 1: yield 1; default: throw new Error(); };
        i = switch (i) { case 1 -> 1; default -> "s"; }; // error
        i = switch (i) { default -> throw new Error(); }; // error
        i = switch (i) { case 1 -> 1; default -> { return 1; } }; // error
        i = switch (i) { case 1 -> 1; default -> { break; } }; // error
        i = switch (i) { case 1 -> 1; default -> nothing(); }; // error
        i = switch (i) { default -> { for (;;) { if (flag) break; } switch (i) { case 1: yield 1; } yield 2; } };
        for (;;) { i = switch (i) { case 1 -> 1; default -> { continue; } }; } // error
        l = (switch (i) { case 1 -> 1; default -> 2L; }) + 1;
        i = (switch (i) { case 1 -> 1; default -> 2.0; }) + 1; // error
        c = (char) switch (i) { case 1 -> 'a'; default -> 98; };
        (switch (i) { case 1 -> "s"; default -> new StringBuilder(); }).length();
        List<String> list = switch (day) { case MON -> new ArrayList<>(); case TUE -> List.of(); };
        return; // error
    }

    <T extends List<String>, X extends Exception> void others(T list, Map<String, String> map, int[][] grid) {
        for (String each : list) {}
        for (int each : list) {} // error
        for (char each : s) {} // error
        for (Object each : map) {} // error
        for (Object each : null) {} // error
        for (int[] row : grid) for (double cell : row) {}
        for (int[] row : grid) for (byte cell : row) {} // error
        for (var entry : map.entrySet()) { entry.getKey().length(); }
        for (int each : each) {} // error
        throw "s"; // error
        throw null;
        try {} catch (String e) {} // error
        try {} catch (X e) {} // error
        try {} catch (RuntimeException | IllegalStateException e) {} // error
        try {} catch (IllegalStateException | ArithmeticException e) { RuntimeException r = e; }
        try {} catch (IllegalStateException | Error e) { RuntimeException r = e; } // error
        try (String text = "s") {} // error
        try (var in = new Scanner(System.in); Scanner same = in) { in.next(); }
        try (Scanner in = null) {} finally { in.next(); } // error
        try (Scanner in = null) { int in; } // error
        try (o) {} // error
    }
}
