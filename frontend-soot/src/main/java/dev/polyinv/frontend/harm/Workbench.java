package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.concrete.Abandoned;
import dev.polyinv.frontend.concrete.Evaluator;
import dev.polyinv.frontend.concrete.Linker;
import dev.polyinv.frontend.concrete.Surroundings;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Scenario.Move;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the stages of one class's search share: the evaluator, the account of work, and the calls that are known to work. */
final class Workbench {
    /** For a run that isn't meant to be long. It covers a constructor that fills a few tables. */
    static final long RUN_WORK = 300_000;

    final Program program;
    final String subject;
    final Ordinariness ordinariness;
    private final Evaluator evaluator;
    private final BooleanSupplier outOfTime;
    private boolean isLate;

    /** Calls with typical arguments that configure the object or start it afresh. */
    final List<Invocation> setters = new ArrayList<>();

    /** Those that change it otherwise. */
    final List<Invocation> feeders = new ArrayList<>();

    final List<Invocation> readers = new ArrayList<>();

    /** The methods that have done arithmetic, and whether it was more than counting, indexing and hashing. */
    final Map<Method, Boolean> computing = new HashMap<>();

    /** Whether the object is a vector or the like. */
    final boolean isValue;

    Workbench(Linker linker, String subject, BooleanSupplier outOfTime) {
        this.subject = subject;
        this.outOfTime = outOfTime;
        program = linker.program;
        ordinariness = new Ordinariness(program);
        evaluator = new Evaluator(linker);
        isValue = Idioms.isValue(program, linker.type(subject));
    }

    /** Empty if the run is abandoned. */
    <T> Optional<T> run(long work, Function<Playback, Optional<T>> use) {
        return run(evaluator, new Surroundings(0, 0), work, use);
    }

    /** The same with static fields that no other run has touched, as in a test. */
    <T> Optional<T> runAfresh(Surroundings surroundings, long work, Function<Playback, Optional<T>> use) {
        return run(new Evaluator(evaluator.linker), surroundings, work, use);
    }

    private <T> Optional<T> run(
            Evaluator on, Surroundings surroundings, long work, Function<Playback, Optional<T>> use) {
        try {
            return use.apply(new Playback(on, ordinariness, subject, surroundings, work));
        } catch (Abandoned e) {
            return Optional.empty();
        }
    }

    /** Says whether a stage may go on, which is to end after so much work from now. */
    BooleanSupplier allowance(long work) {
        long end = evaluator.spent() + work;
        return () -> {
            isLate |= outOfTime.getAsBoolean();
            return !isLate && evaluator.spent() < end;
        };
    }

    boolean wasLate() {
        return isLate;
    }

    Move usually(Invocation call) {
        return new Move(ordinariness.usualPause(), call);
    }

    Stream<Invocation> calls() {
        return Stream.of(setters, feeders, readers).flatMap(List::stream);
    }
}
