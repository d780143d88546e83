package dev.polyinv.campaign;

import java.util.List;
import java.util.stream.LongStream;

/** The sizes of the tests. The defaults are the quick slice of every build; system properties give the long campaign. */
final class Size {
    static final long SEED = Long.getLong("campaign.seed", 0);
    static final int PROGRAMS = Integer.getInteger("campaign.programs", 40);
    static final int PROOFS = Integer.getInteger("campaign.proofs", 6);
    static final int TIMEOUT_MILLIS = Integer.getInteger("campaign.timeout", 1000);

    /** The number of damaged inputs of each sort. */
    static final int FUZZ = Integer.getInteger("campaign.fuzz", 100);

    private Size() {}

    static List<Long> seeds(long first, int count) {
        return LongStream.range(first, first + count).boxed().toList();
    }
}
