package dev.polyinv.frontend.explore;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimap;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.explore.Plan.Form;
import dev.polyinv.frontend.symbolic.Context;
import dev.polyinv.frontend.symbolic.Notes;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Supplies;
import dev.polyinv.frontend.symbolic.Term;
import dev.polyinv.language.Name;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Pps;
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
    /** Longer lists are cut short. */
    private static final int MAX_LISTED = 12;

    private final Plan plan;
    private final Assumptions assumptions;
    private final Program program;
    private final Context context;
    private final Notes notes;
    private final Set<String> sentences = new LinkedHashSet<>();

    Caveats(Plan plan, Assumptions assumptions, Program program) {
        this.plan = plan;
        this.assumptions = assumptions;
        this.program = program;
        context = assumptions.context();
        notes = context.notes();
    }

    /** The user's assumptions as written, then the frontend's own. */
    public List<String> assumptions(List<Term.State> variables) {
        sentences.addAll(plan.subject().assumptions());
        if (plan.form() != Form.LOOP) {
            say(plan.subject().constants(), "The caller passes the same %s at every call, and changes nothing in it.");
        }
        sentences.addAll(assumptions.trusted());
        fields();
        aliases();
        say(notes.overridable, "No subclass but those on the classpath overrides %s.");
        say(
                notes.unknownCalls,
                "Calls of %s, whose code is not modelled, neither change the state nor call back to change it.");
        say(notes.evaluated, "Coefficients come from this JVM's %s; another JVM's may differ by an ulp.");
        say(
                variables.stream()
                        .filter(notes.longCounters::contains)
                        .map(Term.State::name)
                        .toList(),
                "The long %s stays below 2^53 in size.");
        sentences.addAll(notes.others);
        if (plan.form() != Form.LOOP && notes.ignoresExceptions && !notes.fields.isEmpty()) {
            sentences.add("No failure of unmodelled code ends a call half way.");
        }
        if (plan.loops().stream().anyMatch(this::leavesMidway)) {
            sentences.add(
                    "The property is about the loop head: a state that leaves by `break` or `return` is not covered.");
        }
        return List.copyOf(sentences);
    }

    /** The exceptions and aliases that shape the system, and the unused assumptions. One about a call that the code doesn't even contain is invalid. */
    public List<String> warnings(Pps system) {
        List<String> warnings = system.branches().stream()
                .flatMap(branch -> branch.body().stream())
                .flatMap(each -> each instanceof Choice choice
                        ? Stream.ofNullable(notes.mishaps.get(choice.description()))
                        : Stream.empty())
                .distinct()
                .limit(MAX_LISTED)
                .collect(toCollection(ArrayList::new));
        for (Name name : assumptions.unmatchedCalls()) {
            String method = CallPattern.of(name).method();
            boolean exists = Stream.concat(plan.calls().stream(), notes.inlined.stream())
                    .flatMap(Method::instructions)
                    .anyMatch(instruction -> instruction instanceof MethodInsnNode call && call.name.equals(method));
            if (!exists) {
                throw new Invalid("an assumption names `" + name.text() + "`, but the code calls no method `" + method
                        + "`. The only functions are abs, min and max.");
            }
            warnings.add("The assumption on `" + name.text() + "` was not used: no call is written that way.");
        }
        return warnings;
    }

    private void fields() {
        List<Field> used = notes.fields.stream()
                .filter(field -> !field.has(Opcodes.ACC_SYNTHETIC)
                        && !field.has(Opcodes.ACC_ENUM)
                        && !program.isJdk(field.owner()))
                .filter(field -> !field.isFinal() || isMutable(field))
                .toList();
        say(
                used.stream().filter(field -> !field.has(Opcodes.ACC_PRIVATE)).toList(),
                "No other class, and no subclass, writes what is not private: %s.");
        Multimap<Method, Field> written = LinkedHashMultimap.create();
        for (Field field : used) {
            if (plan.form() != Form.LOOP && !field.isFlag()) {
                assumptions.writers().others(field).forEach(method -> written.put(method, field));
            }
            if (isMutable(field)) {
                say(
                        assumptions.writers().leakers(field),
                        "What `" + field + "` refers to escapes through %s, and no other code writes it.");
            }
        }
        written.asMap()
                .forEach((method, fields) ->
                        say(fields, "`" + method + "` also writes %s, and its calls are not covered."));
        if (!used.isEmpty()) {
            boolean shared = !context.lessons().statics.all().isEmpty()
                    && plan.calls().stream().anyMatch(method -> !method.isStatic());
            sentences.add(shared ? "One thread, and one object, use the static state." : "One thread uses the state.");
        }
        if (plan.form() == Form.CLASS && !program.has(plan.type(), Opcodes.ACC_FINAL)) {
            say(
                    program.subtypes(plan.type()).stream()
                            .map(Program::simpleName)
                            .toList(),
                    "The methods that the subclasses %s add or override are not covered.");
        }
    }

    /** Whether there may be something to write behind a field. */
    private boolean isMutable(Field field) {
        String type = field.type().getInternalName();
        return field.isReference()
                && !program.has(type, Opcodes.ACC_ENUM)
                && (type.startsWith("[")
                        || type.startsWith("java/util/List")
                        || program.allFieldsOf(type).stream()
                                .anyMatch(inner -> !inner.isStatic()
                                        && !program.isJdk(inner.owner())
                                        && (!inner.isFinal() || inner.isReference()))
                        || (program.has(type, Opcodes.ACC_INTERFACE) && !program.isJdk(type)));
    }

    private void aliases() {
        List<String> objects = notes.outside.stream()
                .map(Outside::name)
                .filter(name -> !name.equals(Supplies.RECEIVER))
                .distinct()
                .toList();
        if ((notes.writesOutside && objects.size() > 1)
                || (!objects.isEmpty()
                        && notes.fields.stream().anyMatch(field -> !field.isFinal() || isMutable(field)))) {
            say(objects, "Any aliasing among %s and the state is covered, if the code on the classpath allows it.");
        }
        say(
                notes.outside.stream()
                        .filter(origin -> plan.isAuxiliary(origin.method()))
                        .map(Outside::name)
                        .toList(),
                "The caller changes nothing in the constructor's %s afterwards.");
        say(
                notes.outside.stream()
                        .filter(origin -> plan.form() != Form.LOOP
                                && !plan.isAuxiliary(origin.method())
                                && context.lessons().kept.has(origin))
                        .map(Outside::name)
                        .filter(name -> !plan.subject().constants().contains(name))
                        .toList(),
                "Between calls, the caller changes nothing in %s.");
    }

    private boolean leavesMidway(Loop loop) {
        return program.code(plan.calls().get(0)).leavesAfterWriting(loop);
    }

    private void say(Collection<?> things, String sentence) {
        List<String> names =
                things.stream().map(thing -> "`" + thing + "`").distinct().toList();
        if (!names.isEmpty()) {
            String more = names.size() > MAX_LISTED ? " and " + (names.size() - MAX_LISTED) + " more" : "";
            sentences.add(
                    sentence.replace("%s", names.stream().limit(MAX_LISTED).collect(joining(", ")) + more));
        }
    }
}
