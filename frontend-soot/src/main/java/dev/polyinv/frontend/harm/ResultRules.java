package dev.polyinv.frontend.harm;

import com.google.common.collect.ImmutableSet;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.concrete.DecodedInstruction;
import dev.polyinv.frontend.concrete.Instance;
import dev.polyinv.frontend.concrete.Raised;
import dev.polyinv.frontend.concrete.Taint;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Operand.Parameter;
import dev.polyinv.frontend.harm.Scenario.Moment;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Watches a run for a wrap-around that reaches a result, and for an index outside an array of the object's own. */
final class ResultRules implements Playback.Watcher {
    /** A sum that takes more calls than this to wrap is a count in all but name. */
    private static final long MAX_CALLS = 30_000_000;

    /** Results that are compared with those of a run in which no test is misled. */
    private static final int MAX_COMPARED = 200;

    /** A function's argument beyond this is large enough for its caller to think of overflow. */
    private static final int SMALL = 100;

    /** Results whose first field is their number. That of a duration is its seconds. */
    static final ImmutableSet<String> BOXES = ImmutableSet.of(
            "java/lang/Long", "java/lang/Integer", "java/lang/Double", "java/lang/Float", "java/time/Duration");

    private final Workbench bench;
    private final Scenario scenario;
    private final Playback run;
    private final Predicate<String> isWanted;
    private final Map<Moment, Datum> afterMisleading = new LinkedHashMap<>();
    private final Set<DecodedInstruction> excused = new HashSet<>();
    Optional<Suspicion> found = Optional.empty();

    ResultRules(Workbench bench, Scenario scenario, Playback run, Predicate<String> isWanted) {
        this.bench = bench;
        this.scenario = scenario;
        this.run = run;
        this.isWanted = isWanted;
    }

    @Override
    public boolean returned(Moment moment, Invocation call, Datum result) {
        Type type = call.method().returnType();
        Datum number = result;
        if (result.ref() instanceof Instance box && BOXES.contains(box.type.name)) {
            number = box.get(0);
            type = box.type.fields.get(0).type();
        }
        if (number.ref() instanceof Taint.Wrapped wrap && isNews(wrap, moment)) {
            found = Optional.of(wrong(wrap, moment, number.number(type), wrap.exact(), type));
        } else if (run.seen.misleading != null
                && afterMisleading.size() < MAX_COMPARED
                && type.getSort() < Type.ARRAY
                && type.getSort() != Type.VOID) {
            afterMisleading.put(moment, number);
        }
        return found.isEmpty();
    }

    private boolean isNews(Taint.Wrapped wrap, Moment moment) {
        if (excused.contains(wrap.site()) || !isWanted.test(Suspicion.cause(Harm.Kind.WRAP, wrap.site()))) {
            return false;
        } else if (Idioms.isCount(wrap) && !Idioms.wrapsByDesign(wrap)) {
            return wrap.stage() == Taint.Wrapped.Stage.REMAINDER;
        }
        Scenario calls = scenario.until(moment);
        boolean isAskedFor = calls.methods().stream().anyMatch(Idioms::isAlgebra)
                || bench.isValue
                || (wrap.stage() == Taint.Wrapped.Stage.FRESH
                        && scenario.maker().isEmpty())
                || (scenario.maker().isEmpty()
                        && calls.amounts().stream()
                                .anyMatch(amount -> Math.abs(amount.value()) > SMALL
                                        && !bench.ordinariness.isVouchedFor(amount)
                                        && bench.ordinariness.of(amount).role != Role.DURATION));
        boolean isFarFetched = wrap.stage() != Taint.Wrapped.Stage.REMAINDER
                && calls.calls() > Playback.PLAIN_ROUNDS
                && (calls.calls() > MAX_CALLS
                        || calls.amounts().stream()
                                .anyMatch(amount -> bench.ordinariness.oddness(amount) > ArgumentValues.EDGE));
        boolean shiftsBySetting = Idioms.operation(wrap.site()).endsWith("<<")
                && calls.amounts().stream()
                        .anyMatch(amount -> amount.parameter().isSetting()
                                && amount.value() == wrap.right()
                                && amount.value() >= Integer.SIZE
                                && !bench.ordinariness.isVouchedFor(amount));
        if (isAskedFor || isFarFetched || shiftsBySetting || Idioms.wrapsByDesign(wrap)) {
            excused.add(wrap.site());
        }
        return !excused.contains(wrap.site());
    }

    private Suspicion wrong(Taint.Wrapped wrap, Moment moment, double actual, double exact, Type type) {
        Scenario calls = scenario.until(moment);
        // The test asks for no more than the right side of the wrong result, since the exact one may not fit.
        double bound = (actual < 0) != (exact < 0) && actual != 0
                ? 0
                : actual
                        + Math.signum(exact - actual)
                                * Math.min(Math.abs(exact - actual), Math.max(1, Math.abs(actual) / 100));
        boolean isTruth = type.getSort() == Type.BOOLEAN;
        String method = calls.lastMove().call().method().name();
        return new Suspicion(
                Harm.Kind.WRAP,
                wrap.site(),
                "",
                Idioms.applied(wrap.site(), wrap.left(), wrap.right()) + " wraps around, and `" + method + "` returns "
                        + (isTruth
                                ? (actual != 0) + " in place of " + (exact != 0)
                                : Idioms.figure(actual)
                                        + (wrap.stage() == Taint.Wrapped.Stage.REMAINDER
                                                ? ""
                                                : " in place of " + Idioms.figure(exact))),
                calls,
                List.of(),
                exact > actual
                        ? new Symptom.BadResult(bound, Double.POSITIVE_INFINITY)
                        : new Symptom.BadResult(Double.NEGATIVE_INFINITY, bound),
                scenario.maker().isEmpty() ? 3 : wrap.stage() == Taint.Wrapped.Stage.FRESH ? 2 : 0);
    }

    /** A wrap may reach a result by way of a test alone. A second run, whose tests go by exact values, shows that. */
    Optional<Suspicion> misled(long work) {
        Taint.Wrapped wrap = run.seen.misleading;
        if (wrap == null || afterMisleading.isEmpty() || Idioms.isCount(wrap)) {
            return Optional.empty();
        }
        return bench.run(work, exact -> {
            exact.seen.followsExactValues = true;
            exact.watcher = (moment, call, result) -> {
                Datum actual = afterMisleading.get(moment);
                Type type = call.method().returnType();
                if (actual == null || actual.bits() == result.bits() || type.getSort() >= Type.ARRAY) {
                    return true;
                } else if (!(result.ref() instanceof Taint.Wrapped)
                        && Double.isFinite(actual.number(type) - result.number(type))
                        && isNews(wrap, moment)) {
                    found = Optional.of(wrong(wrap, moment, actual.number(type), result.number(type), type));
                }
                return false;
            };
            return exact.play(scenario) ? Optional.empty() : found;
        });
    }

    @Override
    public boolean threw(Moment moment, Raised.BadIndex bad) {
        Scenario calls = scenario.until(moment);
        if (isWanted.test(Suspicion.cause(Harm.Kind.INDEX, bad.site())) && isOwnFault(bad, calls)) {
            String origin = bad.taint() instanceof Taint.Wrapped wrap
                    ? Idioms.applied(wrap.site(), wrap.left(), wrap.right()) + " wraps around, and then "
                    : "";
            found = Optional.of(new Suspicion(
                    Harm.Kind.INDEX,
                    bad.site(),
                    "",
                    origin + "`"
                            + calls.lastMove().call().method().name() + "` uses index " + bad.index()
                            + " of its own array of " + bad.length(),
                    calls,
                    List.of(),
                    new Symptom.Throws(),
                    isQuery(calls) ? 2 : 0));
        }
        return found.isEmpty();
    }

    /** A caller who asks for element 9 of 4, or pops an empty stack, has only been refused in a blunt way. */
    private boolean isOwnFault(Raised.BadIndex bad, Scenario calls) {
        Method last = calls.lastMove().call().method();
        boolean isUndisturbed = calls.calls() > 1 && calls.methods().stream().noneMatch(Idioms::isSetter);
        if (bad.length() == 0) {
            return false;
        } else if (bad.taint() instanceof Taint.Wrapped wrap) {
            return bad.isRemainder() || !Idioms.isCount(wrap);
        } else if (bad.taint() instanceof Taint.Stored stored) {
            return bad.isRemainder()
                    || (calls.calls() > 1
                            && turns(
                                    bad.index() < 0 ? List.of(last) : calls.methods(),
                                    Optional.of(stored.field().name())));
        } else if (bad.taint() instanceof Taint.Passed passed
                && passed.source() instanceof Parameter source
                && !source.method().isConstructor()) {
            List<Amount> given = calls.amounts().stream()
                    .filter(amount -> amount.parameter().method().equals(source.method()))
                    .toList();
            boolean isCursor = isUndisturbed && !passed.isIntact() && turns(List.of(source.method()), Optional.empty());
            // A query for the element past the end fails with or without a better check.
            boolean asksForIt = isQuery(calls)
                    && bad.index() >= bad.length()
                    && given.stream()
                            .anyMatch(amount ->
                                    !Datum.isReal(amount.type()) && Math.abs(amount.value() - bad.index()) <= 1);
            return !asksForIt
                    && (bad.index() >= 0 || bad.isRemainder() || source.method().equals(last))
                    && given.stream().allMatch(amount -> isFair(amount, bad, isCursor));
        }
        // The counter of a loop, which goes one too far once the array is full, and not because the caller's is longer.
        return bad.isRemainder()
                || (isUndisturbed
                        && bad.index() == bad.length()
                        && calls.calls() > bad.length()
                        && bad.length() > 1
                        && calls.methods().stream()
                                .noneMatch(method -> method.descriptor().matches(".*[\\[L].*\\).*")));
    }

    /** Whether a caller may expect an argument to stay within the array: it is checked, or a key, or a small step. */
    private boolean isFair(Amount amount, Raised.BadIndex bad, boolean isCursor) {
        ArgumentValues values = bench.ordinariness.of(amount);
        return (values.isVouchedFor(amount.value()) && !values.isPaired)
                || (bad.isRemainder() && amount.value() < bad.length())
                || (isCursor && amount.value() >= 0 && amount.value() <= 1);
    }

    /** Whether it only reads an object that has never been fed. */
    private boolean isQuery(Scenario calls) {
        return bench.readers.stream()
                        .map(Invocation::method)
                        .anyMatch(calls.lastMove().call().method()::equals)
                && bench.feeders.stream().map(Invocation::method).noneMatch(calls.methods()::contains);
    }

    private boolean turns(List<Method> methods, Optional<String> cursor) {
        return methods.stream().flatMap(this::withHelpers).anyMatch(method -> Idioms.turnsCursor(method, cursor));
    }

    private Stream<Method> withHelpers(Method declared) {
        Method method = bench.program.dispatch(bench.subject, declared).orElse(declared);
        return Stream.concat(
                Stream.of(method),
                method.instructions()
                        .flatMap(node -> node instanceof MethodInsnNode call && call.owner.equals(method.owner())
                                ? bench.program.resolve(call.owner, call.name, call.desc).stream()
                                : Stream.empty()));
    }
}
