package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/** One run of a search, on the values that a stimulus draws. It learns their ranges from the assumptions that it meets. */
final class RandomRun extends UnguidedRun {
    /** Enough for a count of 32 bits to wrap, and few enough for a test to make in a minute or so. */
    private static final long MAX_STEPS = 1L << 34;

    /** Tries at arguments that satisfy an assumption which relates them. */
    private static final int MAX_RETRIES = 16;

    /** For each element of a delay line: some dozens of steps of some dozens of statements. */
    private static final long STATEMENTS_PER_ELEMENT = 1000;

    /** Drawing a value and testing its assumptions takes about as long as this many. */
    private static final int STATEMENTS_PER_INPUT = 8;

    private final Stimulus stimulus;
    private final InputRanges ranges;
    private final ReachedRanges extremes;
    private final long forJumps;
    private final long end;
    private final long forArrays;
    private final IdentityHashMap<Term, String> signals = new IdentityHashMap<>();
    private int retries;
    private boolean hasLearned;
    private boolean hasChosen;
    private boolean hasJumped;
    private boolean hasSeen;

    /**
     * @param statements what it may spend
     * @param forJumps what it may spend on top of that once it has jumped, since it then gets far on little
     * @param forArrays the most that it may spend on top of that, to pass through a long array many times
     */
    RandomRun(
            Harness harness,
            Oracle oracle,
            Stimulus stimulus,
            InputRanges ranges,
            ReachedRanges extremes,
            long statements,
            long forJumps,
            long forArrays) {
        super(harness, oracle);
        this.forArrays = forArrays;
        this.forJumps = forJumps;
        this.stimulus = stimulus;
        this.ranges = ranges;
        this.extremes = extremes;
        end = workspace.budget().spent() + statements;
    }

    /** Whether it has ended only to start again with narrower ranges. */
    boolean hasLearned() {
        return hasLearned;
    }

    /** Whether a step has led to a place of the property, with a value that is known. */
    boolean hasSeen() {
        return hasSeen || ((explorer.plan().bare() || workspace.hazards().isAsked()) && log.count() > 1);
    }

    /** False if the code has taken no input, so that another run would be the same. */
    boolean hasChosen() {
        return hasChosen;
    }

    @Override
    Constant choose(String name, NumberType type, Enclosure range) {
        workspace.budget().charge(STATEMENTS_PER_INPUT);
        String signal = InputRanges.signal(name);
        Constant value = stimulus.value(name, signal, type, ranges.of(key(signal, type), range));
        hasChosen = true;
        signals.put(value, key(signal, type));
        return value;
    }

    /** Two methods may have parameters of one name. */
    private String key(String signal, NumberType type) {
        boolean isOfCall = log.count() > 0 && explorer.plan().form() == Usage.CLASS;
        return (isOfCall ? stimulus.method().name() + stimulus.method().descriptor() : "") + type + " " + signal;
    }

    @Override
    public boolean admits(Premise premise) {
        boolean holds = super.admits(premise);
        if ((ranges.isFirstSightOf(premise) || !holds) && ranges.learn(premise, signals)) {
            hasLearned = true;
            throw new Stop();
        }
        return holds;
    }

    @Override
    boolean retries() {
        stimulus.redraw();
        return ++retries <= MAX_RETRIES;
    }

    @Override
    Method callee() {
        return stimulus.method();
    }

    @Override
    void next(Optional<Site> head) {
        if (log.count() >= MAX_STEPS
                || (head.isEmpty() && explorer.plan().calls().stream().allMatch(Method::isConstructor))) {
            throw new Stop();
        }
        retries = 0;
        signals.clear();
        stimulus.nextStep();
    }

    @Override
    public boolean wants(Machine at) {
        return super.wants(at) && workspace.budget().spent() < limit() + (hasJumped ? forJumps : 0);
    }

    @Override
    boolean mayJumpOn() {
        return workspace.budget().spent() < limit() + forJumps;
    }

    private long limit() {
        int longest = machine().longestArray;
        return end + (longest > Limits.MODES ? Math.min(forArrays, STATEMENTS_PER_ELEMENT * longest) : 0);
    }

    @Override
    long steadySteps() {
        return stimulus.isSteady() ? MAX_STEPS - log.count() : 0;
    }

    @Override
    void skip(long steps) {
        hasJumped = true;
    }

    @Override
    boolean endsAtFixedPoint() {
        return true;
    }

    @Override
    void see(List<Term> point) {
        extremes.see(point);
        hasSeen |= log.count() > 0 && point.stream().anyMatch(Constant.class::isInstance);
    }
}
