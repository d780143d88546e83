package dev.polyinv.frontend.reason;

/** How far the frontend goes. Each limit counts work, not time, so that the answer is the same on every machine. */
public final class Limits {
    /** Statements for one claim, which take a few seconds. */
    public static final long STATEMENTS = 5_000_000;

    /** Statements of one static initialiser. Enough to compute tens of thousands of table entries. */
    public static final long INITIALISER_STATEMENTS = 1_000_000;

    /** Forks of one static initialiser after which its paths are merged where they meet again. */
    public static final int INITIALISER_FORKS = 16;

    /** Copying a machine takes about as long as this many statements. */
    public static final int STATEMENTS_PER_FORK = 20;

    /** Distinct operations on terms. A dense system of 100 states takes 20,000 for each pass. */
    public static final int OPERATIONS = 500_000;

    /** Calls within calls. Only recursion gets this far. */
    public static final int CALL_DEPTH = 64;

    /** Turns of a loop whose values are all constants, as in a table that a constructor fills. */
    public static final int CONSTANT_TURNS = 100_000;

    /** Turns of an unrolled loop that computes with terms, unless it walks a longer array. */
    public static final int SYMBOLIC_TURNS = 32;

    /** The longest array whose elements are followed one by one. */
    public static final int ARRAY_LENGTH = 4096;

    /** The same in a concrete run: four seconds of sound. */
    public static final int CONCRETE_ARRAY_LENGTH = 200_000;

    /** The longest delay line over which a loop is unrolled, as in a moving average. Each element is an input. */
    public static final int SUMMED_LENGTH = 256;

    /** The longest table of whole numbers whose index has its range worked out turn by turn. */
    public static final int WALKED_LENGTH = 128;

    /** Objects that one path allocates. */
    public static final int OBJECTS = 200_000;

    /** Fields and elements that one path allocates. */
    public static final int CELLS = 1_000_000;

    /** Steps in the name of something that is reached through a parameter, such as {@code a.b.c}. */
    public static final int PATH_DEPTH = 8;

    /** Objects that a written one may be, each of which doubles the paths. Past this their contents are unknown. */
    public static final int ALIASES = 3;

    /** The values of one int, boolean or enum that each get a location, and the cases of one array index. */
    public static final int MODES = 32;

    /** Paths from one location, before those that differ only in irrelevant tests are merged. */
    public static final int PATHS = 8192;

    /** Branches of the system. Six independent two-sided clamps fit. */
    public static final int BRANCHES = 2048;

    public static final int LOCATIONS = 256;

    /** State variables of the system. */
    public static final int VARIABLES = 512;

    /** Paths from one location that are followed apart. With more, they are merged where they meet again. */
    public static final int UNMERGED_PATHS = 256;

    private Limits() {}
}
