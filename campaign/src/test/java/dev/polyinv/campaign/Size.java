package dev.polyinv.campaign;

import java.time.Duration;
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

    /** Generated subjects for the most general client. */
    static final int SUBJECTS = Integer.getInteger("campaign.subjects", 100);

    /** Classes of each real jar for that client, and the methods of each class. */
    static final int CLASSES = Integer.getInteger("campaign.classes", 2);

    static final int METHODS = Integer.getInteger("campaign.methods", 1);

    /** A regular expression for the names of the jars. */
    static final String JARS = System.getProperty("campaign.jars", ".*");

    /** The client gets one of this many shares of the test programs. */
    static final int PROGRAM_SHARDS = Integer.getInteger("campaign.shards", 8);

    /** The client's runs against each proof. */
    static final int RUNS = Integer.getInteger("campaign.runs", 12);

    /** For each property that the client audits. Their arithmetic is easy, or else not worth waiting for. */
    static final Duration CLIENT_TIMEOUT = Duration.ofMillis(Integer.getInteger("campaign.clientTimeout", 500));

    private Size() {}

    static List<Long> seeds(long first, int count) {
        return LongStream.range(first, first + count).boxed().toList();
    }
}
