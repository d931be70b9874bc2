package uma;

/** The text of a stack trace, with its causes and suppressed exceptions. */
public final class Traces {
    /** Causes can form a cycle, so the walk stops somewhere. */
    private static final int MAX_DEPTH = 64;

    private Traces() {}

    public static String describe(Throwable thrown) { return describe(thrown, "", "", "", 0); }

    private static String describe(Throwable thrown, String indent, String caption, String outerFrames, int depth) {
        String frames = withoutOwnConstructors(Faults.frames(thrown), thrown.getClass().getName());
        String text = indent + caption + thrown.toString() + "\n";
        int repeated = 0;
        for (int start = 0; start < frames.length(); start = nextLine(frames, start)) {
            int rest = frames.length() - start;
            if (repeated > 0 || outerFrames.regionMatches(outerFrames.length() - rest, frames, start, rest)) {
                repeated++;
            } else {
                text = text + indent + frames.substring(start, nextLine(frames, start));
            }
        }
        if (repeated > 0) text = text + indent + "\t... " + repeated + " more\n";
        if (depth == MAX_DEPTH) return text;
        for (Throwable other : thrown.getSuppressed()) {
            text = text + describe(other, indent + "\t", "Suppressed: ", frames, depth + 1);
        }
        Throwable cause = thrown.getCause();
        return cause == null ? text : text + describe(cause, indent, "Caused by: ", frames, depth + 1);
    }

    private static String withoutOwnConstructors(String frames, String className) {
        String own = "\tat " + className + ".<init>(";
        int kept = 0;
        for (int start = 0; start < frames.length(); start = nextLine(frames, start)) {
            if (frames.regionMatches(start, own, 0, own.length())) kept = nextLine(frames, start);
        }
        return frames.substring(kept, frames.length());
    }

    private static int nextLine(String frames, int at) {
        char[] text = Strings.chars(frames);
        while (at < text.length - 1 && text[at] != '\n') at++;
        return at + 1;
    }
}
