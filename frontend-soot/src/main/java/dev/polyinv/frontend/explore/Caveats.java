package dev.polyinv.frontend.explore;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimap;
import com.google.common.collect.Sets;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Proviso;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Notes;
import dev.polyinv.frontend.machine.Supposition;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.language.Name;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** Words all that a proof about a finished exploration would rest on. */
public final class Caveats {
    private final Plan plan;
    private final Assumptions assumptions;
    private final Pace pace;
    private final Graph graph;
    private final Workspace workspace;
    private final Program program;
    private final Notes notes;
    private final Set<String> sentences = new LinkedHashSet<>();

    Caveats(Plan plan, Assumptions assumptions, Pace pace, Graph graph) {
        this.pace = pace;
        this.plan = plan;
        this.assumptions = assumptions;
        this.graph = graph;
        workspace = assumptions.workspace();
        program = workspace.program();
        notes = workspace.notes();
    }

    /** The user's assumptions as written, then the frontend's own. */
    public List<String> assumptions(List<Term.State> variables) {
        sentences.addAll(plan.subject().assumptions());
        if (plan.form() != Usage.LOOP) {
            say(plan.subject().constants(), "The caller passes the same %s at every call, and changes nothing in it.");
        }
        sentences.addAll(assumptions.trusted());
        say(finiteByAssumption(), "An assumption rules out NaN and the infinities too, so these are finite: %s.");
        provisos();
        List<Field> used = workspace.footprint().namedFields().stream()
                .filter(field -> !field.has(Opcodes.ACC_SYNTHETIC | Opcodes.ACC_ENUM)
                        && (!field.isFinal() || field.isReference()))
                .toList();
        boolean hasState = workspace
                        .footprint()
                        .outlasting(Sets.union(notes.read, notes.written))
                        .findAny()
                        .isPresent()
                || used.stream().anyMatch(field -> !field.isFinal());
        if (hasState) {
            boolean shared = !workspace.precision().statics.all().equals(receivers())
                    && !workspace.precision().statics.all().isEmpty()
                    && plan.calls().stream().anyMatch(method -> !method.isStatic());
            sentences.add(shared ? "One thread, and one object, use the static state." : "One thread uses the state.");
        }
        if (plan.form() == Usage.CLASS && !program.has(plan.type(), Opcodes.ACC_FINAL)) {
            say(
                    program.subtypes(plan.type()).stream()
                            .map(Program::simpleName)
                            .toList(),
                    "The methods that the subclasses %s add or override are not covered.");
        }
        if (notes.publishesBeforeThrowing) {
            sentences.add("No object is used whose constructor has thrown.");
        }
        if (!used.isEmpty()
                && workspace.footprint().hasReceivers()
                && program.isSubtype(plan.type(), "java/io/Serializable")
                && !program.isSubtype(plan.type(), "java/lang/Enum")) {
            sentences.add("The object is not made by deserialisation.");
        }
        arguments(hasState);
        say(notes.overridable, "No subclass but those on the classpath overrides %s.");
        say(
                notes.openCalls,
                "Calls of %s run no code from outside the classpath that changes the state, or calls back to change it.");
        say(notes.evaluated, "Coefficients come from this JVM's %s; another JVM's may differ by an ulp.");
        say(
                notes.longCounters.stream().map(Term.State::name).toList(),
                "Adding a small constant to the long counter %s never overflows.");
        say(workspace.hazards().trusted(), "The code behind %s, which is absent or the JDK's own, comes to no hazard.");
        notes.enums.forEach(name -> sentences.add("`" + name + "` is not null."));
        say(notes.longEnough, "Each element of %s that the code names by a constant index exists.");
        say(notes.steady, "No other thread writes the volatile field %s during a call.");
        say(
                notes.concurrent,
                "No other thread changes any %s of the state, so its updates take effect in the order of the calls.");
        notes.clocks.forEach(isSteady -> sentences.add(
                isSteady
                        ? "`System.nanoTime()` never goes back, and is at most 2^61 in size."
                        : "`System.currentTimeMillis()` is between 0 and 2^61. It may go back."));
        if (notes.writesUnknownArray) {
            sentences.add("No code from outside the classpath returns an array that is part of the state.");
        }
        pace.lineToName()
                .ifPresent(line -> sentences.add("Each jump back to the loop head at line " + line
                        + " is a step, whichever loop it belongs to."));
        if (pace.areExact() && workspace.repeatsCalls() && notes.risksExceptions) {
            sentences.add(
                    "A call or a turn is no step if the JVM, or code that isn't followed, ends it with an exception before it has written any state.");
        }
        if (workspace.repeatsCalls() && notes.ignoresExceptions && hasState) {
            sentences.add("No failure of unmodelled code ends a call half way.");
        }
        if (!workspace.hazards().isAsked()
                && plan.loops().stream()
                        .anyMatch(loop -> program.code(plan.calls().get(0)).leavesAfterWriting(loop))) {
            sentences.add(
                    "The property is about the loop head: a state that leaves by `break` or `return` is not covered.");
        }
        if (notes.skipsSetUp) {
            sentences.add(
                    "The property is about the loop head that a run comes to last: loops of constants before it are not covered.");
        }
        return List.copyOf(sentences);
    }

    /** The exceptions and aliases that shape the system, and the unused assumptions. One about a call that the code doesn't even contain is invalid. */
    public List<String> warnings(Pps system) {
        List<String> warnings = system.branches().stream()
                .flatMap(branch -> branch.body().stream())
                .flatMap(each -> each instanceof Choice choice
                        ? Stream.ofNullable(notes.suppositions.get(choice.description()))
                        : Stream.empty())
                .map(Caveats::describe)
                .distinct()
                .collect(toCollection(ArrayList::new));
        for (Name name : assumptions.unmatchedCalls()) {
            String method = CallPattern.methodOf(name);
            boolean exists = Stream.concat(plan.calls().stream(), notes.inlined.stream())
                    .flatMap(Method::instructions)
                    .anyMatch(instruction -> instruction instanceof MethodInsnNode call && call.name.equals(method));
            if (!exists) {
                throw new Invalid("an assumption names `" + name.text() + "`, but the code calls no method `" + method
                        + "`. The only functions are abs, min and max.");
            }
            warnings.add("The assumption on `" + name.text() + "` was not used: no call is written that way.");
        }
        if (plan.form() == Usage.LOOP) {
            warnings.addAll(new FieldAssumptions(plan, workspace).warnings(assumptions.ofFreedFields()));
        }
        return warnings;
    }

    private static String describe(Supposition supposition) {
        if (supposition instanceof Supposition.Aliasing alias) {
            return alias.written().equals(alias.other())
                    ? "`" + alias.written()
                            + "` may be the object that an earlier call was given, which changes what the code reads. If it never is, keep a copy."
                    : "`" + alias.written() + "` may be `" + alias.other()
                            + "`, which changes what the code reads. If it never is, say so with @Assume(\""
                            + alias.written() + " != " + alias.other() + "\").";
        }
        Supposition.Interruption failure = (Supposition.Interruption) supposition;
        return "If " + failure.condition() + (failure.line() > 0 ? " (line " + failure.line() + ")" : "")
                + ", a call ends half way and the next starts from there. To rule that out, write the state after all that can throw.";
    }

    /** Each power of the client that the effects analysis has switched off. */
    private void provisos() {
        Set<Field> accessible = new LinkedHashSet<>();
        Multimap<Field, Method> getters = LinkedHashMultimap.create();
        Multimap<Method, Field> writers = LinkedHashMultimap.create();

        for (Proviso proviso : workspace.effects().provisos()) {
            if (proviso instanceof Proviso.NotWritten each) {
                accessible.add(each.field());
            } else if (proviso instanceof Proviso.NotWrittenThrough each) {
                getters.put(each.field(), each.method());
            } else if (proviso instanceof Proviso.NotCalled each) {
                writers.put(each.method(), each.field());
            }
        }
        say(accessible, "The caller changes nothing through what is not private: %s.");
        getters.asMap()
                .forEach((field, methods) -> say(
                        methods,
                        "What `" + field + "` refers to escapes through %s, and the caller changes nothing in it."));

        writers.asMap()
                .forEach((method, fields) ->
                        say(fields, "`" + method + "` also writes %s, and its calls are not covered."));
    }

    private Set<Ref> receivers() {
        return graph.edges().stream()
                .flatMap(edge -> edge.start().stream())
                .flatMap(start -> start instanceof Start.Shared shared ? Stream.of(shared.object()) : Stream.empty())
                .collect(toSet());
    }

    private void arguments(boolean hasState) {
        List<String> objects = notes.outside.stream()
                .map(Outside::name)
                .filter(name -> !name.equals(Machine.RECEIVER))
                .distinct()
                .toList();
        if ((notes.writesOutside && objects.size() > 1) || hasState) {
            say(objects, "Any aliasing among %s and the state is covered, if the code on the classpath allows it.");
        }
        if (notes.writesUnseen) {
            say(objects, "The caller shares %s with no object that unmodelled code is called on.");
        }
        say(
                notes.outside.stream()
                        .filter(origin -> plan.isAuxiliary(origin.method()))
                        .map(Outside::name)
                        .toList(),
                "The caller changes nothing in the constructor's %s afterwards.");
        say(
                notes.outside.stream()
                        .filter(origin -> plan.form() != Usage.LOOP
                                && !plan.isAuxiliary(origin.method())
                                && workspace.precision().kept.has(origin))
                        .map(Outside::name)
                        .filter(name -> !plan.subject().constants().contains(name))
                        .toList(),
                "Between calls, the caller changes nothing in %s.");
    }

    /** The floating-point inputs that an assumption limits on one side only, as {@code u >= 0} does. */
    private List<String> finiteByAssumption() {
        Set<String> names = new LinkedHashSet<>();
        for (List<Premise> premises : graph.edges().stream()
                .map(edge -> edge.path().premises())
                .distinct()
                .toList()) {
            Path assumed = new Path(workspace.terms());
            premises.forEach(assumed::assume);
            for (Premise premise : premises) {
                if (premise.terms().size() == 1
                        && premise.terms().get(0) instanceof Input input
                        && input.source() == Source.GIVEN
                        && !input.type().isWhole()) {
                    Interval range = assumed.ranges().of(input).range();
                    double largest = input.type().floor(Double.MAX_VALUE);
                    if ((range.lo() == -largest) != (range.hi() == largest)) {
                        names.add(input.name().replaceFirst("#\\d+$", ""));
                    }
                }
            }
        }
        return List.copyOf(names);
    }

    private void say(Collection<?> things, String sentence) {
        if (!things.isEmpty()) {
            sentences.add(sentence.replace(
                    "%s",
                    things.stream().map(thing -> "`" + thing + "`").distinct().collect(joining(", "))));
        }
    }
}
