// Access from another package.
package app;

import static shapes.Shape.SIDES;
import static shapes.Shape.area;
import shapes.Shape;

class Main extends Shape {
    Main() { super(1); }
    Main(String name) { super(name); } // error
    @Override void erase() {} // error
    class Inner { void m() { draw(); guarded++; } }

    void use(Shape shape, Main main) {
        shape.open = SIDES + area();
        shape.guarded = 1; // error
        main.guarded = 1;
        super.guarded = 1;
        shape.guardedStatic = 1;
        local = 1; // error
        main.local = 1; // error
        shape.draw(); // error
        super.draw();
        shape.erase(); // error
        shape.clone(); // error
        new Shape(1); // error
        new Shape(1) {};
        new Shape("s") {}; // error
        new Part();
        new Piece(); // error
        Secret secret; // error
        shapes.Hidden named; // error
        Object fine = hidden();
        hidden().m(); // error
        int size = hidden().size; // error
        Runnable r = shape::draw; // error
        Runnable s = super::draw;
        uma.Traces traces; // error
        Vm vm; // error
    }
}

class Stranger {
    int guarded = new Main().guarded; // error
    Shape.Part part; // error
    int hidden = Shape.hiddenStatic; // error
}
