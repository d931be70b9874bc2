import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** Runs the main class of each package, and ends each one's output as the generator's own runs do. */
class Batch {
    public static void main(String[] args) throws ReflectiveOperationException {
        for (String name : new String[] {/* packages */}) {
            Method main = Class.forName(name + ".Main").getMethod("main", String[].class);
            main.setAccessible(true);
            int status = 0;
            try {
                main.invoke(null, (Object) args);
            } catch (InvocationTargetException thrown) {
                String type = thrown.getCause().getClass().getName().replace(name + ".", "");
                System.out.println("Exception in thread \"main\" " + type);
                status = 1;
            }
            System.out.print("status " + status + "\n\1");
        }
    }
}
