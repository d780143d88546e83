package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.heap.Statics;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Lists the ways in which the receiver of a subject can come to be. */
public final class Starts {
    /** Each may become a location of its own. */
    private static final int MAX_LITERAL_STARTS = 8;

    private final Plan plan;
    private final Workspace workspace;
    private final Program program;
    private final Statics statics;

    Starts(Plan plan, Workspace workspace, Statics statics) {
        this.plan = plan;
        this.workspace = workspace;
        this.statics = statics;
        program = workspace.program();
    }

    public List<Start> all(boolean skipsConstructors) {
        boolean makesObjects = plan.calls().stream().anyMatch(method -> !method.isStatic())
                || (plan.method().isEmpty()
                        && program.allFieldsOf(plan.type()).stream().anyMatch(field -> !field.isStatic()))
                || (plan.method().isEmpty()
                        && workspace.hazards().isAsked()
                        && program.methodsOf(plan.type()).stream()
                                .anyMatch(method -> method.isConstructor() && !method.has(Opcodes.ACC_PRIVATE)));
        if (!makesObjects) {
            return List.of(new Start.NoReceiver());
        }
        List<Start> constants = enumConstants();
        if (!constants.isEmpty()) {
            return constants;
        }
        List<Start> constructed = constructed();
        Stream<Start> shared = workspace.precision().sharedReceivers.all().stream()
                .map(object -> new Start.Shared(object, statics.nameOf(object)));
        return skipsConstructors || constructed.isEmpty()
                ? List.of(new Start.AnyState())
                : Stream.concat(constructed.stream(), shared).toList();
    }

    /** Learns which of the static objects that the code has come to may be the receiver itself. */
    void findShared(Machine blank) {
        if (!workspace.footprint().hasReceivers()
                || plan.method().filter(Method::isConstructor).isPresent()) {
            return;
        }
        blank.heap.reachable(workspace.precision().reachedStatics.all()).stream()
                .filter(object -> program.isSubtype(blank.heap.header(object).type(), plan.type())
                        && workspace.effects().isWithinReach(blank.heap.header(object)))
                .forEach(workspace.precision().sharedReceivers::learn);
    }

    /** The ways that a caller really has of getting what a start stands for. */
    public List<Start> accessible(Start start) {
        if (start instanceof Start.AnyState) {
            return constructed().stream()
                    .flatMap(each -> accessible(each).stream())
                    .toList();
        } else if (start instanceof Start.Constructed made
                && made.constructor().has(Opcodes.ACC_PRIVATE)
                && made.literals().isEmpty()
                && !made.constructor().parameters().isEmpty()
                && !plan.calls().contains(made.constructor())
                && !workspace
                        .summaries()
                        .calls()
                        .instantiations(made.constructor())
                        .isEmpty()) {
            return program.nest(made.type()).stream()
                    .flatMap(type -> program.methodsOf(type).stream())
                    .filter(method -> method.isStatic()
                            && method.hasBody()
                            && !method.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC))
                    .filter(method -> method.returnType().getSort() == Type.OBJECT
                            && program.isSubtype(
                                    made.type(), method.returnType().getInternalName()))
                    .<Start>map(Start.Returned::new)
                    .toList();
        }
        return List.of(start);
    }

    /** Empty unless the subject is an enum, or the body of one of its constants, and they could all be made. */
    private List<Start> enumConstants() {
        List<Start> starts = new ArrayList<>();
        Machine blank = statics.blank(new Path(workspace.terms()));
        for (String type : plan.method().filter(Method::isConstructor).isPresent()
                ? List.<String>of()
                : program.ancestry(plan.type())) {
            for (int ordinal = 0; ordinal < statics.enumConstants(type).size(); ordinal++) {
                if (!(statics.settle(blank, new EnumTerm(type, Term.of(ordinal))) instanceof Ref constant)) {
                    throw Obstacle.INITIALISER_TOO_LONG
                            .at(0, Program.simpleName(type))
                            .refusal();
                }
                String own = blank.heap.header(constant).type();
                if (program.isSubtype(own, plan.type())) {
                    starts.add(new Start.Shared(constant, statics.nameOf(constant)));
                }
            }
        }
        return starts;
    }

    /** The class, and its subclasses that override something that is called. The class stands for all other subclasses. */
    private List<Start> constructed() {
        List<String> subclasses = workspace.precision().receivers.all().stream()
                .filter(receiver -> program.isSubtype(receiver, plan.type()))
                .toList();
        return Stream.concat(Stream.of(plan.type()), subclasses.stream())
                .distinct()
                .filter(type -> !workspace.precision().replaced.has(type))
                .flatMap(type -> plan
                        .method()
                        .filter(Method::isConstructor)
                        .map(own -> List.of(withAnyArguments(type, own)))
                        .orElseGet(() -> constructors(type))
                        .stream())
                .toList();
    }

    /** A private constructor counts only as the code calls it. */
    private List<Start> constructors(String type) {
        List<Method> all =
                program.methodsOf(type).stream().filter(Method::isConstructor).toList();
        List<Start> usable = new ArrayList<>();
        for (Method constructor : all) {
            List<Optional<List<Number>>> calls = constructor.has(Opcodes.ACC_PRIVATE)
                            && !workspace.summaries().flows().isMadeByReflection(type)
                    ? workspace.summaries().calls().instantiations(constructor)
                    : List.of(Optional.empty());
            if (calls.contains(Optional.<List<Number>>empty()) || calls.size() > MAX_LITERAL_STARTS) {
                usable.add(withAnyArguments(type, constructor));
            } else {
                calls.forEach(literals -> usable.add(new Start.Constructed(type, constructor, literals)));
            }
        }
        return usable.isEmpty()
                ? all.stream()
                        .map(constructor -> withAnyArguments(type, constructor))
                        .toList()
                : usable;
    }

    private static Start withAnyArguments(String type, Method constructor) {
        return new Start.Constructed(type, constructor, Optional.empty());
    }
}
