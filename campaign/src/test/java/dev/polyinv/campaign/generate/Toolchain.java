package dev.polyinv.campaign.generate;

/** A compiler with its options. It decides which syntax a program may use, and whether its variables have names. */
public enum Toolchain {
    JAVAC_17(17, true),
    JAVAC_17_NO_DEBUG(17, false),
    JAVAC_8(8, true),
    JAVAC_8_NO_DEBUG(8, false),
    ECJ_17(17, true);

    private final int release;
    private final boolean debug;

    Toolchain(int release, boolean debug) {
        this.release = release;
        this.debug = debug;
    }

    public static Toolchain forSeed(long seed) {
        return values()[Math.floorMod(seed, values().length)];
    }

    public int release() {
        return release;
    }

    public boolean debug() {
        return debug;
    }
}
