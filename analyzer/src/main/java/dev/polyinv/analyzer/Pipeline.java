package dev.polyinv.analyzer;

import dev.polyinv.engine.Progress;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.work.Work;
import java.time.Duration;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;

/** Takes one job from bytecode to its result. Threads may share it. */
final class Pipeline {

    /** The provers may have used all the work, and their answer is of no use without these runs. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    private final ClassRepository classes;
    private final Frontend frontend;
    private final Decider decider;
    private final boolean keepEvidence;
    private final Listener listener;
    private final ReadWriteLock heap = new ReentrantReadWriteLock();

    Pipeline(ClassRepository classes, Frontend frontend, Decider decider, boolean keepEvidence, Listener listener) {
        this.classes = classes;
        this.frontend = frontend;
        this.decider = decider;
        this.keepEvidence = keepEvidence;
        this.listener = listener;
    }

    /** A job that runs out of memory gets a second try with the heap to itself, since another may have filled it. */
    PropertyResult analyse(Job job) {
        PropertyResult result = attempt(job, heap.readLock());
        boolean starved =
                result.outcome() instanceof Outcome.Crashed crash && crash.cause() instanceof OutOfMemoryError;
        return starved ? attempt(job, heap.writeLock()) : result;
    }

    /** Looks only for a proof: no run of the bytecode gets any work. */
    PropertyResult prove(Job job, Work work) {
        return analyse(job, work, () -> work.atMost(0));
    }

    private PropertyResult attempt(Job job, Lock lock) {
        lock.lock();
        try {
            return analyse(job, Work.forTimeout(decider.timeout()));
        } finally {
            lock.unlock();
        }
    }

    PropertyResult analyse(Job job, Work work) {
        return analyse(job, work, () -> work.overtime(GRACE));
    }

    private PropertyResult analyse(Job job, Work work, Supplier<Work> forRuns) {
        Progress progress = activity -> listener.working(job.subject().name(), activity);
        Falsifier falsifier = new Falsifier(job, decider, forRuns, progress);
        return new JobAnalysis(job, classes, frontend, decider, falsifier, work, progress).run(keepEvidence);
    }
}
