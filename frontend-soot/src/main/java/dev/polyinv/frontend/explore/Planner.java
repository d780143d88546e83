package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.code.Variable;
import dev.polyinv.frontend.explore.Plan.Form;
import dev.polyinv.language.Name;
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
    public Plan named(List<Name> own) {
        List<Name> names = Stream.concat(own.stream(), templateNames.stream()).toList();
        if (subject.method().isEmpty()) {
            return new Plan(subject, Form.CLASS, publicMethods(), names, false, List.of());
        }
        Method method = method();
        List<Name> locals = locals(method, names);
        boolean ofResult =
                own.stream().anyMatch(name -> Names.root(name).equals(Names.RESULT) && !locals.contains(name));
        if (locals(method, own).isEmpty() || ofResult) {
            return new Plan(subject, Form.STEP, List.of(method), names, false, List.of());
        }
        List<Loop> loops = loopsThatSee(method, locals);
        if (!loops.isEmpty()) {
            return new Plan(subject, Form.LOOP, List.of(method), names, false, loops);
        } else if (!program.code(method).loops().isEmpty()) {
            throw new Invalid("no loop head of " + method + " has all of "
                    + locals.stream().map(Names::root).distinct().toList() + " in scope.");
        } else if (locals.stream().anyMatch(name -> name.steps().size() == 1)) {
            throw new Refusal(
                    "no loop",
                    method.line(),
                    method + " has no loop, and a property of a parameter holds at a loop head",
                    "State the property of `result` or of fields.");
        }
        return new Plan(subject, Form.STEP, List.of(method), names, false, List.of());
    }

    /** The plans for a bare claim, of which the first that finds something to bound is the right one. */
    public List<Plan> bare(FieldUses uses) {
        if (subject.method().isEmpty()) {
            return List.of(new Plan(subject, Form.CLASS, publicMethods(), templateNames, true, List.of()));
        }
        Method method = method();
        List<Name> locals = locals(method, templateNames);
        List<Name> ofFields =
                templateNames.stream().filter(name -> !locals.contains(name)).toList();
        List<Plan> plans = new ArrayList<>();
        if (uses.mayWrite(method)) {
            plans.add(new Plan(subject, Form.STEP, List.of(method), ofFields, true, List.of()));
        }
        List<Loop> loops = loopsThatSee(method, locals);
        if (!loops.isEmpty()) {
            plans.add(new Plan(subject, Form.LOOP, List.of(method), templateNames, true, loops));
        }
        int sort = method.returnType().getSort();
        if (sort != Type.VOID && sort < Type.ARRAY) {
            Name result = new Name(List.of(new Name.Member(Names.RESULT)), 0);
            List<Name> names =
                    Stream.concat(Stream.of(result), templateNames.stream()).toList();
            plans.add(new Plan(subject, Form.STEP, List.of(method), names, false, List.of()));
        }
        return plans;
    }

    private Method method() {
        Subject.Method named = subject.method().orElseThrow();
        Method method = program.resolve(named.owner(), named.name(), named.descriptor())
                .orElseThrow(() -> new Invalid("there is no method " + subject.name() + "."));
        if (!method.hasBody()) {
            throw new Refusal("no body", 0, method + " is abstract or native", "Select a method that implements it.");
        }
        return method;
    }

    /** The names that start with a parameter, or with a local that is in scope at some loop head. */
    private List<Name> locals(Method method, List<Name> names) {
        List<Variable> variables = Stream.concat(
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
