package dev.polyinv.frontend.extract;

import dev.polyinv.frontend.classes.ClassRepository;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;

/** Lends each thread a frontend of its own, so that they take turns only while Soot translates a method. */
public final class FrontendPool implements AutoCloseable {
    /** Each frontend keeps the classes that it has read. A large library takes well under this. */
    private static final long BYTES_PER_FRONTEND = 400L << 20;

    private final ClassRepository classes;
    private final Queue<Frontend> idle = new ConcurrentLinkedQueue<>();

    public FrontendPool(ClassRepository classes) {
        this.classes = classes;
    }

    /** As many of the wanted threads as the heap has room for. */
    public static int threads(int wanted) {
        return (int) Math.max(1, Math.min(wanted, Runtime.getRuntime().maxMemory() / BYTES_PER_FRONTEND));
    }

    /** A frontend whose task throws is dropped, since it may be half updated, or fill the heap. */
    public <T> T lend(Function<Frontend, T> task) {
        Frontend frontend = Objects.requireNonNullElseGet(idle.poll(), () -> new Frontend(classes));
        T result = task.apply(frontend);
        idle.add(frontend);
        return result;
    }

    @Override
    public void close() {
        idle.forEach(Frontend::close);
    }
}
