package shapes;

public class Shape {
    public int open;
    protected int guarded;
    protected static int guardedStatic;
    int local;
    public static final int SIDES = 4;
    static int hiddenStatic;
    public Shape() {}
    protected Shape(int size) {}
    Shape(String name) {}
    protected void draw() {}
    void erase() {}
    public static int area() { return 0; }
    public static Hidden hidden() { return null; }
    protected static class Part { public Part() {} }
    protected static class Piece {}
    static class Secret {}
    public static class Twin {}
}

class Hidden { public int size; public void m() {} }
