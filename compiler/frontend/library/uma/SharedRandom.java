package uma;

import java.util.Random;

/** The generator behind {@code Math.random}, kept apart so that only its users pay for it. */
public final class SharedRandom {
    public static final Random INSTANCE = new Random();

    private SharedRandom() {}
}
