package dev.polyinv.frontend.confirm;

import static java.util.stream.Collectors.toSet;

import dev.polyinv.frontend.BytecodeWitness.Reading;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Bindings;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Watch;
import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Tests the property on the values that a concrete run has at one of its places. A value that isn't known breaks nothing. */
final class Oracle {
    /** The names that have values, and the part of the property that is about those. */
    record Failure(List<Reading> values, Condition condition) {}

    private static final Term MISSING = new Term.State("", NumberType.DOUBLE);

    private final Watch watch;
    private final Goal goal;
    private final List<Name> names;
    private final boolean isBare;
    private final boolean isOfLoop;
    private final Optional<Set<String>> varying;

    /** The names that are no constants, once all have been seen. */
    private final List<Watch.Info> variables = new ArrayList<>();

    private @Nullable ExactCondition condition;
    private Bindings bindings = new Bindings(List::of);

    /** What is left of the condition, by the variables that have no value. */
    private final Map<List<Watch.Info>, ExactCondition> parts = new HashMap<>();

    private Optional<Quantity> objective = Optional.empty();

    /** @param varying the cells that a system has as variables of the property. It takes other names for constants */
    Oracle(Explorer explorer, Goal goal, Optional<Set<String>> varying) {
        this.goal = goal;
        this.varying = varying;
        watch = explorer.watch();
        names = explorer.plan().named();
        isBare = explorer.plan().bare();
        isOfLoop = explorer.plan().form() == Usage.LOOP;
    }

    /** Whether the property is about all of the state, which takes far longer to read than a few names. */
    boolean isBare() {
        return isBare;
    }

    Optional<Quantity> objective() {
        return objective;
    }

    String name(int variable) {
        return variables.get(variable).cell();
    }

    /** The value of each variable. It is empty until every name has had a value somewhere. */
    List<Term> point(Map<String, Value> watched) {
        if (condition == null && !bind(watched)) {
            return List.of();
        }
        List<Term> point = new ArrayList<>(variables.size());
        for (Watch.Info variable : variables) {
            Value value = watched.get(variable.cell());
            point.add(value == null ? MISSING : Scalars.term(value).orElse(MISSING));
        }
        return point;
    }

    Optional<Failure> test(List<Term> point) {
        boolean isComplete = true;
        boolean isFinite = true;
        for (Term term : point) {
            isComplete &= !term.equals(MISSING);
            isFinite &= !(term instanceof Constant constant) || Double.isFinite(constant.value());
        }
        ExactCondition applying = isComplete || condition == null ? condition : part(point);
        if (applying == null || ((isFinite || !isComplete) && applying.mayHoldAt(point))) {
            return Optional.empty();
        }
        List<Integer> known = IntStream.range(0, point.size())
                .filter(k -> point.get(k) instanceof Constant)
                .boxed()
                .toList();
        Condition part = new Condition(applying.condition().clauses().stream()
                .filter(clause -> known.containsAll(clause.variables()))
                .toList());
        return Optional.of(new Failure(
                known.stream()
                        .map(k -> new Reading(
                                name(k),
                                variables.get(k).type(),
                                (Constant) point.get(k),
                                variables.get(k).oldOf()))
                        .toList(),
                part.substitute(k -> Polynomial.variable(known.indexOf(k)))));
    }

    private ExactCondition part(List<Term> point) {
        return parts.computeIfAbsent(
                IntStream.range(0, point.size())
                        .filter(k -> point.get(k).equals(MISSING))
                        .mapToObj(variables::get)
                        .toList(),
                missing -> new ExactCondition(Invalid.unless(() -> goal.site(
                                0,
                                bindings,
                                name -> !missing.contains(watch.info(name).orElseThrow())))
                        .condition()));
    }

    /** The floating-point cells of the state that are finite. One that ceases to be has changed, so a bare claim bounds it. */
    Set<String> finite(List<Snapshot.Cell> cells) {
        return cells.stream()
                .filter(cell -> cell.kind() == Snapshot.Kind.FIELD
                        || (cell.kind() == Snapshot.Kind.LOCAL
                                && isOfLoop
                                && !cell.name().endsWith("]")))
                .filter(cell -> cell.value() instanceof Constant constant
                        && !constant.type().isWhole()
                        && Double.isFinite(constant.value()))
                .map(Snapshot.Cell::name)
                .collect(toSet());
    }

    /** For a bare claim: the first cell that should be bounded, and isn't finite. */
    Optional<Failure> testAll(List<Snapshot.Cell> cells, Set<String> finiteAtFirst) {
        Set<String> bounded = varying.orElse(finiteAtFirst);
        for (Snapshot.Cell cell : cells) {
            if (cell.value() instanceof Constant constant
                    && !Double.isFinite(constant.value())
                    && (bounded.contains(cell.name())
                            || bounded.contains(cell.name().replaceFirst("\\[\\d+]$", new Slot.Peak().suffix())))) {
                Type type = constant.type() == NumberType.FLOAT ? Type.FLOAT_TYPE : Type.DOUBLE_TYPE;
                return Optional.of(new Failure(List.of(new Reading(cell.name(), type, constant)), Condition.TRUE));
            }
        }
        return Optional.empty();
    }

    private boolean bind(Map<String, Value> watched) {
        bindings = new Bindings(List::of);
        variables.clear();
        for (Name name : names) {
            Watch.Info info = watch.info(name).orElse(null);
            if (info == null) {
                return false;
            }
            Optional<Value> value = info.literal().or(() -> Optional.ofNullable(watched.get(info.cell())));
            boolean varies = varying.map(cells -> cells.contains(info.cell()))
                    .orElse(info.literal().isEmpty());
            if (!varies
                    && info.type().getSort() != Type.BOOLEAN
                    && value.flatMap(Scalars::term).orElse(null) instanceof Constant constant
                    && Double.isFinite(constant.value())) {
                bindings.putValue(name.text(), constant, true);
            } else {
                if (!variables.contains(info)) {
                    variables.add(info);
                }
                bindings.putVariable(name.text(), variables.indexOf(info), Path.numberType(info.type()), info.type());
            }
        }
        objective = Invalid.unless(() -> goal.objective(bindings));
        condition =
                new ExactCondition(Invalid.unless(() -> goal.site(0, bindings)).condition());
        return true;
    }
}
