/** Renders shiny and matt shapes with shadows and reflections. Argument: the picture's side in pixels. */
public class RayTracer {
    private static final int BOUNCES = 4;

    static Scene arrange() {
        Shape[] shapes = new Shape[26];
        shapes[0] = new Plane(new Vec3(0, 1, 0), 0, new Chequered());
        for (int i = 1; i < shapes.length; i++) {
            double radius = 0.3 + 0.05 * (i % 5);
            Vec3 centre = new Vec3((i - 1) % 5 * 1.3 - 2.6, radius, 4 + (i - 1) / 5 * 1.4);
            Vec3 colour = new Vec3(i % 3 / 2.0, i % 4 / 3.0, i % 7 / 6.0);
            shapes[i] = new Sphere(centre, radius, i % 2 == 0 ? new Matt(colour) : new Mirror(colour));
        }
        return new Scene(shapes, new Vec3[] {new Vec3(-4, 6, 0), new Vec3(5, 4, 2)});
    }

    static int toByte(double brightness) {
        return (int) (255 * Math.min(1.0, brightness));
    }

    static int[][] render(Scene scene, int side) {
        int[][] picture = new int[side][side];
        Vec3 eye = new Vec3(0, 2.5, -1);
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                Vec3 direction = new Vec3((double) x / side - 0.5, 0.15 - (double) y / side, 1).unit();
                Vec3 colour = scene.trace(new Ray(eye, direction), BOUNCES);
                picture[y][x] = toByte(colour.x) << 16 | toByte(colour.y) << 8 | toByte(colour.z);
            }
        }
        return picture;
    }

    public static void main(String[] args) {
        int side = args.length > 0 ? Integer.parseInt(args[0]) : 1200;
        long checksum = 0;
        for (int[] row : render(arrange(), side)) {
            for (int pixel : row) checksum = checksum * 31 + pixel;
        }
        System.out.println("checksum " + checksum);
    }
}
