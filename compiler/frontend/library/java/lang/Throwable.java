package java.lang;

import java.io.PrintStream;
import java.io.PrintWriter;
import uma.Traces;

/** Anything that can be thrown: a message, a cause, and the place where it was made. */
public class Throwable implements java.io.Serializable {
    private final String message;
    private Throwable cause;
    private boolean causeIsSet;
    private boolean dropsSuppressed;
    private Throwable[] suppressed;
    private String frames;

    public Throwable() { this((String) null); }
    public Throwable(Throwable cause) { this(cause == null ? null : cause.toString(), cause); }
    public Throwable(String message, Throwable cause) { this(message, cause, true, true); }

    public Throwable(String message) {
        this.message = message;
        frames = Vm.stackTrace();
    }

    protected Throwable(String message, Throwable cause, boolean suppresses, boolean traces) {
        this.message = message;
        this.cause = cause;
        causeIsSet = true;
        dropsSuppressed = !suppresses;
        frames = traces ? Vm.stackTrace() : "";
    }

    public String getMessage() { return message; }
    public String getLocalizedMessage() { return getMessage(); }
    public Throwable getCause() { return cause; }

    public Throwable initCause(Throwable cause) {
        if (causeIsSet) {
            throw new IllegalStateException("Can't overwrite cause with " + (cause == null ? "a null" : cause), this);
        }
        if (cause == this) throw new IllegalArgumentException("Self-causation not permitted", this);
        this.cause = cause;
        causeIsSet = true;
        return this;
    }

    public Throwable fillInStackTrace() {
        frames = Vm.stackTrace();
        return this;
    }

    public final void addSuppressed(Throwable other) {
        if (other == this) throw new IllegalArgumentException("Self-suppression not permitted", other);
        if (other == null) throw new NullPointerException("Cannot suppress a null exception.");
        if (dropsSuppressed) return;
        int count = suppressed == null ? 0 : suppressed.length;
        Throwable[] longer = new Throwable[count + 1];
        if (count > 0) Vm.arrayCopy(suppressed, 0, longer, 0, count);
        longer[count] = other;
        suppressed = longer;
    }

    public final Throwable[] getSuppressed() {
        return suppressed == null ? new Throwable[0] : (Throwable[]) Vm.copyObject(suppressed);
    }

    public String toString() {
        String detail = getLocalizedMessage();
        return detail == null ? getClass().getName() : getClass().getName() + ": " + detail;
    }

    public void printStackTrace() { Faults.printError(Traces.describe(this)); }
    public void printStackTrace(PrintStream out) { out.print(Traces.describe(this)); }
    public void printStackTrace(PrintWriter out) { out.print(Traces.describe(this)); }

    final String frames() { return frames; }
}
