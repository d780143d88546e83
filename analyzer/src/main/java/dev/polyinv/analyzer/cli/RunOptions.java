package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** How much of the machine, the time and the input a run takes. */
final class RunOptions {
    private static final Pattern SHARD = Pattern.compile("([1-9][0-9]{0,8})/([1-9][0-9]{0,8})");

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "For each property, or each class of an audit; default 60. The best result so far is kept.")
    double timeout = (double) Analyzer.DEFAULT_TIMEOUT.toSeconds();

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Threads; by default one for each core.")
    int jobs = Math.min(Runtime.getRuntime().availableProcessors(), Analyzer.MAX_JOBS);

    @Option(names = "--shard", paramLabel = "I/N", description = "Take the I-th of N shares of the work, from 1.")
    String shard = "1/1";

    Analyzer configure(Analyzer analyzer) throws InputException {
        if (!(timeout > 0)) {
            throw new InputException("--timeout must be a positive number of seconds.");
        }
        if (jobs < 1 || jobs > Analyzer.MAX_JOBS) {
            throw new InputException("--jobs must be from 1 to " + Analyzer.MAX_JOBS + ", not " + jobs + ".");
        }
        Matcher share = SHARD.matcher(shard);
        int index = share.matches() ? Integer.parseInt(share.group(1)) : 0;
        int count = share.matches() ? Integer.parseInt(share.group(2)) : 0;
        if (index < 1 || index > count) {
            throw new InputException("--shard must be I/N with I from 1 to N, such as 2/4, not `" + shard + "`.");
        }
        return analyzer.timeout(Duration.ofMillis((long) Math.ceil(timeout * 1e3)))
                .jobs(jobs)
                .shard(index, count);
    }

    /** What tells the report of a shard from those of the others, or empty. */
    String part() {
        return shard.equals("1/1") ? "" : "shard-" + shard;
    }
}
