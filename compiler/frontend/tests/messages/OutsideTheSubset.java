import java.awt.Color;
import java.io.*;
import java.net.*;
import java.util.*;

class OutsideTheSubset {
    native void foreign();

    void uses(List<String> names) throws Exception {
        names.stream().count();
        new Thread(() -> {}).start();
        Thread.sleep(1);
        new Scanner(new File("input.txt"));
        new PrintWriter("output.txt");
        new Socket("server", 1);
        names.getClass().getMethods();
        java.time.LocalDate.now();
    }
}
