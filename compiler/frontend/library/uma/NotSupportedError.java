package uma;

/** A request that Java would serve and this library cannot. An Error, so that handlers seldom hide it. */
public final class NotSupportedError extends Error {
    public NotSupportedError(String what) { super(what + " is not supported"); }
}
