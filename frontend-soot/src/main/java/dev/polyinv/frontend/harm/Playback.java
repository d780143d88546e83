package dev.polyinv.frontend.harm;

import com.google.common.math.LongMath;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.frontend.concrete.Abandoned;
import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.concrete.Evaluator;
import dev.polyinv.frontend.concrete.Instance;
import dev.polyinv.frontend.concrete.Observations;
import dev.polyinv.frontend.concrete.Raised;
import dev.polyinv.frontend.concrete.StandIn;
import dev.polyinv.frontend.concrete.Surroundings;
import dev.polyinv.frontend.concrete.Taint;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.ArrayOf;
import dev.polyinv.frontend.harm.Operand.CallerLambda;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Operand.Now;
import dev.polyinv.frontend.harm.Operand.Parameter;
import dev.polyinv.frontend.harm.Operand.Shared;
import dev.polyinv.frontend.harm.Operand.StringLiteral;
import dev.polyinv.frontend.harm.Scenario.Moment;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** One run of a scenario. A call that throws was refused, and the run goes on without it. */
final class Playback {
    /** Hears of each call, and says whether the run is to go on. */
    interface Watcher {
        Watcher NONE = (moment, call, result) -> true;

        boolean returned(Moment moment, Invocation call, Datum result);

        default boolean threw(Moment moment, Raised.BadIndex index) {
            return true;
        }
    }

    /** A caller whose calls are refused this often has misunderstood the class. */
    private static final int MAX_REFUSALS = 40;

    /** Longer stretches are played by jumps. */
    static final long PLAIN_ROUNDS = 5000;

    /** What a call from outside costs, in instructions. */
    private static final int CALL_WORK = 10;

    final Evaluator evaluator;
    final Surroundings surroundings;
    final Observations seen = new Observations();
    private final Ordinariness ordinariness;
    private final Instance statics;

    @Nullable
    Instance object;

    Watcher watcher = Watcher.NONE;
    int refusals;

    /** Jumps move only what moves evenly, so a run that is to show growth makes none. */
    boolean mayJump = true;

    /** That of the latest call, unless it threw. */
    @Nullable
    Datum result;

    /** What the latest exception was for, if it was for an index. */
    Optional<Raised.BadIndex> badIndex = Optional.empty();

    private int stretches;

    Playback(Evaluator evaluator, Ordinariness ordinariness, String subject, Surroundings surroundings, long work) {
        this.evaluator = evaluator;
        this.ordinariness = ordinariness;
        this.surroundings = surroundings;
        evaluator.begin(surroundings, seen, work);
        statics = evaluator.renewStatics(evaluator.linker.type(subject));
    }

    /** False if the maker refuses its arguments, or gives no object. */
    boolean make(Optional<? extends Operand> maker) {
        try {
            Object made = maker.map(each -> evaluate(each).ref()).orElse(null);
            object = made instanceof Instance instance ? instance : null;
            return maker.isEmpty() || made != null;
        } catch (Raised e) {
            return false;
        }
    }

    /** False if the run has ended early. */
    boolean play(Scenario scenario) {
        return make(scenario.maker()) && scenario.stretches().stream().allMatch(this::play);
    }

    @CanIgnoreReturnValue
    boolean play(Stretch stretch) {
        stretches++;
        return (!mayJump || stretch.times() <= PLAIN_ROUNDS)
                ? rounds(stretch.moves(), 0, stretch.times())
                : new FastForward(this, stretch).play();
    }

    boolean rounds(List<Move> moves, long from, long to) {
        for (long round = from; round < to; round++) {
            for (int k = 0; k < moves.size(); k++) {
                if (!move(moves.get(k), new Moment(stretches - 1, round, k))) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean move(Move move, Moment moment) {
        surroundings.elapsed = LongMath.saturatedAdd(surroundings.elapsed, move.pause());
        if (surroundings.elapsed > Long.MAX_VALUE / 4) {
            throw new Abandoned("a lifetime has passed");
        }
        result = null;
        try {
            Datum returned = evaluate(move.call());
            result = returned;
            return watcher.returned(moment, move.call(), returned);
        } catch (Raised e) {
            badIndex = e.badIndex();
            return ++refusals < MAX_REFUSALS
                    && badIndex.map(index -> watcher.threw(moment, index)).orElse(true);
        }
    }

    List<StateCell> cells(int longestArray, Predicate<StateCell> test) {
        return StateCell.find(evaluator, object, statics, longestArray, test);
    }

    private Datum evaluate(Operand operand) {
        if (operand instanceof Amount amount) {
            return amount.type().getSort() == Type.OBJECT
                    ? evaluator.read(Ordinariness.constants(evaluator.linker.program, amount.type())
                            .get((int) amount.value()))
                    : number(amount.type(), amount.value(), amount.parameter());
        } else if (operand instanceof Invocation call) {
            evaluator.charge(CALL_WORK);
            List<Datum> arguments = new ArrayList<>();
            if (!call.method().isStatic() && !call.method().isConstructor()) {
                arguments.add(call.receiver().map(this::evaluate).orElse(Datum.of(object)));
            }
            boolean isArgument = evaluator.buildsArgument;
            evaluator.buildsArgument = true;
            try {
                call.arguments().forEach(argument -> arguments.add(evaluate(argument)));
            } finally {
                evaluator.buildsArgument = isArgument;
            }
            return evaluator.enter(call.method(), arguments);
        } else if (operand instanceof Now now) {
            Taint taint = ordinariness.of(now.parameter()).taint;
            return Datum.isReal(now.type())
                    ? Datum.real(surroundings.tell(1) / (double) now.unit(), taint)
                    : new Datum(surroundings.tell(now.unit()), taint);
        } else if (operand instanceof ArrayOf array) {
            return Datum.of(evaluator.arrayOf(
                    array.type(), array.elements().stream().map(this::evaluate).toList()));
        } else if (operand instanceof CallerLambda callback) {
            return Datum.of(new StandIn(evaluator.linker.type(callback.type().getInternalName()), callback.unit()));
        }
        return operand instanceof Shared shared
                ? evaluator.read(shared.field())
                : Datum.of(((StringLiteral) operand).value().intern());
    }

    private Datum number(Type type, double value, Parameter parameter) {
        Taint taint = ordinariness.of(parameter).taint;
        return Datum.isReal(type) ? Datum.real(value, taint) : new Datum((long) value, taint);
    }
}
