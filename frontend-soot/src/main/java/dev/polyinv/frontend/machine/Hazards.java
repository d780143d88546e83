package dev.polyinv.frontend.machine;

import com.google.common.collect.Lists;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Risk.Act;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.language.Hazard;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Type;
import soot.jimple.Stmt;

/**
 * Gathers what a safety claim demands. On a symbolic path an operation leaves an {@link Obligation}, and the path goes on
 * with no new test. A concrete run tests the operation at once. For any other claim nothing is ruled out.
 */
public final class Hazards {
    /** The JDK's classes whose arithmetic only keeps their own books. The others that are interpreted compute for their caller. */
    private static final Pattern BOOKKEEPING =
            Pattern.compile("jdk/.*|java/time/.*|java/util/(ArrayList|Abstract\\w+|concurrent/TimeUnit)(\\$\\w+)?");

    /** These give NaN or an infinity if any operand is one. */
    private static final Set<Operation> STRICT = EnumSet.of(
            Operation.ADD,
            Operation.SUBTRACT,
            Operation.MULTIPLY,
            Operation.FMA,
            Operation.NEGATE,
            Operation.ABS,
            Operation.CONVERT);

    private static final String SHOWN_FINITE = "(shown finite)";

    /** Forks run a statement again, and a path may repeat an operation. */
    private record Key(Path path, int tests, int premises, Term value, Interval allowed, Risk risk) {}

    private final Program program;
    private final Precision precision;
    private final Set<Hazard> ruledOut = EnumSet.noneOf(Hazard.class);
    private final Map<Key, Obligation> pending = new LinkedHashMap<>();
    private final Set<Obligation> overflows = new LinkedHashSet<>();
    private final Set<Spot> gaps = new LinkedHashSet<>();
    private final Set<String> trusted = new LinkedHashSet<>();

    /** Static initialisers run only once, so what they leave outlasts a pass. */
    private final Set<Spot> gapsOfInitialisers = new LinkedHashSet<>();

    private final Set<String> trustedByInitialisers = new LinkedHashSet<>();
    private final Map<String, Risk> certain = new LinkedHashMap<>();
    private final Set<Spot> callbacks = new LinkedHashSet<>();
    private boolean hasHandedOverCode;
    private boolean isAsked;

    Hazards(Program program, Precision precision) {
        this.program = program;
        this.precision = precision;
    }

    /** Makes the claim one of safety. */
    public void ruleOut(Set<Hazard> hazards) {
        isAsked = true;
        ruledOut.addAll(hazards);
    }

    public boolean isAsked() {
        return isAsked;
    }

    public boolean rulesOut(Hazard hazard) {
        return ruledOut.contains(hazard);
    }

    /** Whether a hazard of the machine's current statement counts. */
    public boolean counts(Machine machine, Hazard hazard) {
        if (!ruledOut.contains(hazard) || machine.frames.isEmpty()) {
            return false;
        }
        String owner = machine.top().code.method().owner();
        return !(program.isJdk(owner) && BOOKKEEPING.matcher(owner).matches())
                && !program.isJdk(machine.outermost().owner());
    }

    /** The machine's current statement, or the call that has led to it from outside the JDK. */
    public Risk risk(Machine machine, Hazard hazard, Act act, Type operand, Type result) {
        Frame frame = Lists.reverse(machine.frames).stream()
                .filter(each -> !program.isJdk(each.code.method().owner()))
                .findFirst()
                .orElseThrow();
        Stmt statement = frame.code.statement(frame.position);
        return new Risk(
                hazard,
                act,
                operand,
                result,
                Optional.of(statement).filter(Stmt::containsInvokeExpr).map(call -> Reference.of(call.getInvokeExpr())),
                frame.code.method(),
                frame.code.line(frame.position),
                outerLine(machine));
    }

    /** A nested class shares its file with the class around it. */
    private static int outerLine(Machine machine) {
        String file = outermostClass(machine.outermost());
        return Lists.reverse(machine.frames).stream()
                .filter(frame -> outermostClass(frame.code.method()).equals(file))
                .mapToInt(frame -> frame.code.line(frame.position))
                .findFirst()
                .orElse(0);
    }

    private static String outermostClass(Method method) {
        int mark = method.owner().indexOf('$');
        return mark < 0 ? method.owner() : method.owner().substring(0, mark);
    }

    /** The operation fails unless a value is finite and in a range. A long's limits must be exact. */
    public void require(Machine machine, Risk risk, Term value, Interval allowed) {
        Enclosure known = machine.path.ranges().of(value);
        if (known.isFinite() && allowed.contains(known.range())) {
            return;
        } else if (value instanceof Constant) {
            fail(machine, risk);
        } else if (!machine.isConcrete()) {
            leave(machine, new Obligation(List.of(risk), new Path(machine.path), value, allowed));
        } else if (isTracing(machine) && !isWithin(machine, value, allowed)) {
            fail(machine, risk);
        }
    }

    /** A run that is traced keeps these tests as guards, so that it jumps over no hazard. */
    private static boolean isWithin(Machine machine, Term value, Interval allowed) {
        NumberType type = value.type();
        double largest = type.isWhole() ? type.range().hi() : type.floor(Double.MAX_VALUE);
        Term least = new Constant(
                type,
                type.ceiling(
                        Math.max(allowed.lo(), type.isWhole() ? type.range().lo() : -largest)));
        Term greatest = new Constant(type, type.floor(Math.min(allowed.hi(), largest)));
        return machine.decide(Comparison.LESS_OR_EQUAL, least, value)
                && machine.decide(Comparison.LESS_OR_EQUAL, value, greatest);
    }

    private static boolean isTracing(Machine machine) {
        return machine.path.script().orElseThrow().isTracing();
    }

    /**
     * The same for an operation on floating-point numbers, which may give anything if an operand isn't finite. To demand
     * more is sound, so only operands that are {@linkplain #isTainted tainted} are tested for that.
     */
    public void requireOfFinite(Machine machine, Risk risk, List<Term> operands, Term value, Interval allowed) {
        if (machine.isConcrete()) {
            boolean isKnown = isTracing(machine) || operands.stream().allMatch(Constant.class::isInstance);
            if (isKnown && operands.stream().allMatch(operand -> isWithin(machine, operand, Interval.ENTIRE))) {
                require(machine, risk, value, allowed);
            }
            return;
        }
        List<Term> tainted = operands.stream()
                .filter(operand -> isTainted(machine.path, operand))
                .toList();
        if (tainted.stream().anyMatch(Constant.class::isInstance)) {
            return;
        } else if (!tainted.isEmpty()) {
            List<Test> finite = new ArrayList<>();
            for (Term operand : tainted) {
                double largest = operand.type().floor(Double.MAX_VALUE);
                finite.add(new Test(Comparison.LESS_OR_EQUAL, new Constant(operand.type(), -largest), operand));
                finite.add(new Test(Comparison.LESS_OR_EQUAL, operand, new Constant(operand.type(), largest)));
            }
            requireIf(machine, risk, finite, value, allowed);
        } else if (machine.initialises == null
                && allowed.equals(Interval.ENTIRE)
                && value instanceof Term.Op op
                && STRICT.contains(op.operation())) {
            List<Risk> risks = new ArrayList<>(List.of(risk));
            takeOver(machine, op, risks);
            machine.overflows.putIfAbsent(value, new Obligation(risks, new Path(machine.path), value, allowed));
        } else {
            require(machine, risk, value, allowed);
        }
    }

    /** For a symbolic path, where the operation can fail only if some tests pass. */
    public void requireIf(Machine machine, Risk risk, List<Test> tests, Term value, Interval allowed) {
        Path narrower = new Path(machine.path);
        for (Test test : tests) {
            Optional<Boolean> outcome = narrower.outcome(test);
            if (outcome.isEmpty()) {
                narrower.take(test, true, machine.line());
            } else if (!outcome.get()) {
                return;
            }
        }
        leave(machine, new Obligation(List.of(risk), narrower, value, allowed));
    }

    /** The result of an operation whose obligation is given. Until a hazard comes, it is finite if the operands are. */
    public void noteResult(Machine machine, List<Term> operands, Term result) {
        if (!machine.isConcrete() && operands.stream().noneMatch(operand -> isTainted(machine.path, operand))) {
            machine.path.remember(SHOWN_FINITE, result);
        }
    }

    /** On this path, an overflow that must show in a later result needs no obligation of its own. */
    private static void takeOver(Machine machine, Term.Op result, List<Risk> risks) {
        long assumed = assumptions(machine.path);
        Deque<Term> open = new ArrayDeque<>(result.operands());
        Set<Term> seen = new HashSet<>();
        while (!open.isEmpty()) {
            if (open.remove() instanceof Term.Op op
                    && !op.type().isWhole()
                    && STRICT.contains(op.operation())
                    && seen.add(op)) {
                Obligation earlier = machine.overflows.get(op);
                if (earlier == null && !machine.path.recall(SHOWN_FINITE).contains(op)) {
                    open.addAll(op.operands());
                } else if (earlier != null && assumptions(earlier.path()) == assumed) {
                    machine.overflows.remove(op);
                    earlier.risks().stream()
                            .filter(risk -> !risks.contains(risk))
                            .forEach(risks::add);
                }
            }
        }
    }

    /** Those on a computed value, which would rule out the run in which it has overflowed. A summary's own are facts. */
    private static long assumptions(Path path) {
        return path.premises().stream()
                .filter(premise -> premise.terms().stream().anyMatch(Term.Op.class::isInstance))
                .filter(premise -> premise.terms().stream()
                        .noneMatch(
                                term -> term instanceof Term.Input input && input.source() == Term.Source.UNMODELLED))
                .count();
    }

    /** The machine's path ends, or is merged with others. Each overflow that no later result has taken over is demanded. */
    public void close(Machine machine) {
        if (isAsked) {
            overflows.addAll(machine.overflows.values());
        }
    }

    /** Whether NaN or an infinity may come into a term with no hazard: as an input, or as a constant. */
    public boolean isTainted(Path path, Term term) {
        return Term.closure(
                        List.of(term),
                        part -> path.ranges().of(part).isFinite()
                                || path.recall(SHOWN_FINITE).contains(part))
                .stream()
                .anyMatch(part -> part instanceof Term.State cell
                        ? precision.tainted.has(cell.name())
                        : !(part instanceof Term.Op));
    }

    /** Each run that comes here fails. The path's last test, if it has a constant side, gives the provers an aim. */
    public void fail(Machine machine, Risk risk) {
        if (machine.isConcrete()) {
            machine.path.script().orElseThrow().fail(risk);
            return;
        } else if (machine.initialises != null && !machine.hasForked) {
            certain.putIfAbsent(machine.initialises, risk);
        }
        Path path = new Path(machine.path);
        leave(
                machine,
                (risk.act() == Act.ASSERT ? LastTest.of(risk, path) : Optional.<Obligation>empty())
                        .orElseGet(() -> new Obligation(List.of(risk), path, Term.of(1), Interval.ZERO)));
    }

    private void leave(Machine machine, Obligation obligation) {
        if (machine.initialises == null) {
            pending.putIfAbsent(
                    new Key(
                            machine.path,
                            machine.path.tests().size(),
                            machine.path.premises().size(),
                            obligation.value(),
                            obligation.allowed(),
                            obligation.risks().get(0)),
                    obligation);
        } else {
            Spot spot = obligation.risks().get(0).spot();
            gapsOfInitialisers.add(new Spot(
                    0,
                    spot.hazard(),
                    spot.operation(),
                    "perhaps " + spot.text()
                            + ", while " + Program.simpleName(machine.initialises) + " is initialised"
                            + (spot.line() > 0 ? " (its line " + spot.line() + ")" : "")));
        }
    }

    /** Gives the obligations that have been left since the last time. */
    public List<Obligation> take() {
        List<Obligation> taken =
                Stream.concat(pending.values().stream(), overflows.stream()).toList();
        pending.clear();
        overflows.clear();
        return taken;
    }

    /** The current statement may come to a hazard that no obligation covers. */
    public void leaveOpen(Machine machine, String operation, String why) {
        if (machine.initialises != null) {
            leaveOpen(operation, why + ", while " + Program.simpleName(machine.initialises) + " is initialised");
        } else if (!machine.isConcrete()) {
            gaps.add(new Spot(outerLine(machine), Optional.empty(), operation, why));
        }
    }

    /** The same of a static initialiser. */
    public void leaveOpen(String operation, String why) {
        gapsOfInitialisers.add(new Spot(0, Optional.empty(), operation, why));
    }

    /** The current statement may run any code that has been {@linkplain #handOverCode handed over}, before or since. */
    public void mayCallBack(Machine machine, String operation, String why) {
        callbacks.add(new Spot(machine.initialises == null ? outerLine(machine) : 0, Optional.empty(), operation, why));
    }

    /** Code that isn't interpreted is given an object whose methods may come to a hazard. */
    public void handOverCode() {
        hasHandedOverCode = true;
    }

    /** Code that is absent, or the JDK's own, is taken to come to no hazard. */
    public void trust(Machine machine, String callee) {
        (machine.initialises == null ? trusted : trustedByInitialisers).add(callee);
    }

    public List<Spot> gaps() {
        return Stream.of(gaps, gapsOfInitialisers, hasHandedOverCode ? callbacks : Set.<Spot>of())
                .flatMap(Set::stream)
                .toList();
    }

    public List<String> trusted() {
        return Stream.concat(trusted.stream(), trustedByInitialisers.stream()).toList();
    }

    /** A hazard that each run of the static initialiser of a class comes to. */
    public Optional<Risk> certainIn(String type) {
        return Optional.ofNullable(certain.get(type));
    }

    /** An initialiser is run again, knowing more. */
    public void forgetCertain(String type) {
        certain.remove(type);
    }

    /** Forgets an earlier pass. */
    public void clear() {
        pending.clear();
        overflows.clear();
        gaps.clear();
        trusted.clear();
    }
}
