package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Flows;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.language.Name;
import dev.polyinv.property.Horizon;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Decides from the names in a property whether it is about a loop, a step method or a class. */
public final class Planner {
    private final Program program;
    private final Subject subject;
    private final List<Name> templateNames;

    public Planner(Program program, Subject subject, List<Goal> templates) {
        this.program = program;
        this.subject = subject;
        templateNames =
                templates.stream().flatMap(goal -> goal.names().stream()).toList();
    }

    /** The plan for a property that names its variables. */
    public Plan named(List<Name> names) {
        if (subject.method().isEmpty()) {
            return ofClass(names);
        }
        Method method = method();
        List<Name> locals = locals(method, names);
        boolean isAfterCall = names.stream()
                .anyMatch(name -> locals.contains(name)
                        ? Names.isEachElement(name)
                                && method.parameters().stream()
                                        .anyMatch(each -> each.names().contains(Names.root(name)))
                        : Names.root(name).equals(Names.RESULT));
        if (locals.isEmpty() || isAfterCall || program.code(method).loops().isEmpty()) {
            return new Plan(subject, Usage.STEP, List.of(method), names, templateNames, false, List.of());
        }
        List<Loop> loops = loopsThatSee(method, locals);
        if (loops.isEmpty()) {
            throw new Invalid("no loop head of " + method + " has all of "
                    + locals.stream().map(Names::root).distinct().toList() + " in scope.");
        }
        return new Plan(subject, Usage.LOOP, List.of(method), names, templateNames, false, loops);
    }

    /** The plan that follows some fields through any calls of the class. */
    public Plan ofClass(List<Name> names) {
        return new Plan(subject, Usage.CLASS, publicMethods(), names, templateNames, false, List.of());
    }

    /**
     * The plan that runs all of a method or a class, and names nothing. Its steps are turns if a call never returns. They
     * are also if they are counted, and calls keep no state, so that their count would say nothing.
     */
    public Plan safety(Flows flows, Horizon horizon) {
        if (subject.method().isEmpty()) {
            return new Plan(subject, Usage.CLASS, publicMethods(), List.of(), List.of(), false, List.of());
        }
        Method method = method();
        boolean turns =
                !method.mayReturn() || (horizon.ends() && !method.isConstructor() && !flows.mayWriteState(method));
        List<Loop> loops = turns ? List.copyOf(program.code(method).loops()) : List.of();
        return new Plan(
                subject,
                loops.isEmpty() ? Usage.STEP : Usage.LOOP,
                List.of(method),
                List.of(),
                List.of(),
                false,
                loops);
    }

    /** The plans for a bare claim, of which the first that finds something to bound is the right one. */
    public List<Plan> bare(Flows flows) {
        if (subject.method().isEmpty()) {
            return List.of(new Plan(subject, Usage.CLASS, publicMethods(), List.of(), templateNames, true, List.of()));
        }
        Method method = method();
        List<Plan> plans = new ArrayList<>();
        if (flows.mayWriteState(method)) {
            plans.add(new Plan(subject, Usage.STEP, List.of(method), List.of(), templateNames, true, List.of()));
        }
        List<Loop> loops = List.copyOf(program.code(method).loops());
        if (!loops.isEmpty()) {
            plans.add(new Plan(subject, Usage.LOOP, List.of(method), List.of(), templateNames, true, loops));
        }
        int sort = method.returnType().getSort();
        if (sort != Type.VOID && sort < Type.ARRAY) {
            Name result = new Name(List.of(new Name.Member(Names.RESULT)), 0);
            plans.add(new Plan(subject, Usage.STEP, List.of(method), List.of(result), templateNames, false, List.of()));
        }
        return plans;
    }

    private Method method() {
        Subject.Method named = subject.method().orElseThrow();
        Method method = program.resolve(named.owner(), named.name(), named.descriptor())
                .orElseThrow(() -> new Invalid("there is no method " + subject.name() + "."));
        if (!method.hasBody()) {
            throw Obstacle.NO_BODY.at(0, method).refusal();
        }
        return method;
    }

    /** The names that start with a parameter, or with a local that is in scope at some loop head. */
    private List<Name> locals(Method method, List<Name> names) {
        List<LocalVariable> variables = Stream.concat(
                        method.parameters().stream(),
                        program.code(method).loops().stream().flatMap(loop -> loop.scope().stream()))
                .toList();
        return names.stream()
                .filter(name ->
                        variables.stream().anyMatch(variable -> variable.names().contains(Names.root(name))))
                .toList();
    }

    private List<Loop> loopsThatSee(Method method, List<Name> locals) {
        return program.code(method).loops().stream()
                .filter(loop -> locals.stream()
                        .allMatch(name -> loop.variable(Names.root(name)).isPresent()))
                .toList();
    }

    /** The non-private methods of the class, with those that it inherits from outside the JDK. */
    private List<Method> publicMethods() {
        String type = subject.className();
        return program.ancestry(type).stream()
                .filter(owner -> !program.isJdk(owner))
                .flatMap(owner -> program.methodsOf(owner).stream())
                .filter(method -> method.hasBody() && !method.isInitializer())
                .filter(method -> !method.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC))
                .filter(method ->
                        method.isStatic() || program.dispatch(type, method).equals(Optional.of(method)))
                .toList();
    }
}
