package dev.polyinv.frontend.scan;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.SelectionException;
import dev.polyinv.frontend.annotation.Subjects;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.DefUse;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.scan.Finding.Refused;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Describes every numeric method. If they are few, it tries a bare {@code @Invariant} on each, as far as the extraction of
 * its system. Else each gets a sketch.
 */
public final class Scanner {
    /** The construct under which a fault of the analyzer itself is counted. */
    public static final String INTERNAL_ERROR = "internal error";

    /** A try takes about a tenth of a second in a library, where it follows calls and fields through all the code. */
    static final int MAX_TRIED = 100;

    /** Far below the limit of a check. A filter with its constructor takes under 2,000. */
    private static final long MAX_STATEMENTS = 10_000;

    private static final Claim BOUNDED = new Claim(Property.Kind.BOUNDED, "", 0);

    private record Numeric(Subject subject, Method method, boolean step) {}

    private final Program program;
    private final Subjects subjects;
    private final NumericState state;
    private final Map<String, Set<String>> givenFields = new HashMap<>();

    private Scanner(ClassRepository classes) {
        program = new Program(classes);
        subjects = new Subjects(classes);
        state = new NumericState(program);
    }

    /**
     * Describes the numeric methods of the inputs.
     *
     * @param selectors the methods or classes to look at, or none for all
     * @param progress hears the name of each method before it is examined
     */
    public static Scan scan(ClassRepository classes, List<String> selectors, Consumer<String> progress)
            throws SelectionException {
        Scanner scanner = new Scanner(classes);
        List<Numeric> methods = scanner.select(classes, selectors);
        List<Finding> findings = new ArrayList<>();
        try (Frontend frontend = new Frontend(classes)) {
            for (Numeric each : methods) {
                progress.accept(each.subject.name());
                try {
                    Optional<Finding> tried =
                            methods.size() <= MAX_TRIED ? attempt(frontend, each.subject, each.step) : Optional.empty();
                    findings.add(tried.orElseGet(
                            () -> RoleSketch.of(each.subject, each.method, each.step, scanner::isGiven)));
                } catch (RuntimeException | StackOverflowError e) {
                    findings.add(new Refused(each.subject, INTERNAL_ERROR, e.toString()));
                }
            }
        }
        return new Scan(findings);
    }

    private List<Numeric> select(ClassRepository classes, List<String> selectors) throws SelectionException {
        Set<String> names = new HashSet<>();
        Set<String> types = new TreeSet<>(selectors.isEmpty() ? classes.inputClasses() : List.of());
        for (String selector : selectors) {
            for (Subject subject : subjects.select(selector)) {
                names.add(subject.name());
                types.add(subject.className());
            }
        }
        return types.stream()
                .flatMap(name -> program.type(name).stream())
                .flatMap(type -> numericMethods(type).stream())
                .filter(each -> selectors.isEmpty()
                        || names.contains(each.subject.name())
                        || names.contains(each.subject.className().replace('/', '.')))
                .toList();
    }

    private List<Numeric> numericMethods(ClassNode type) {
        Map<Subject.Method, Method> methods = new HashMap<>();
        for (Method method : program.methodsOf(type.name)) {
            methods.put(new Subject.Method(type.name, method.name(), method.descriptor()), method);
        }
        boolean hasState = state.isIn(type.name);
        List<Numeric> found = new ArrayList<>();
        for (Subject subject : subjects.methodsOf(type)) {
            Method method = requireNonNull(methods.get(subject.method().orElseThrow()));
            NumericCode code = new NumericCode(method.node());
            boolean step = code.isStep() || (hasState && code.updatesAnyNumber());
            if (!method.isConstructor() && (step || code.hasLoop())) {
                found.add(new Numeric(subject, method, step));
            }
        }
        return found;
    }

    /** Empty if the method is too large for a survey, which says nothing of a check. */
    private static Optional<Finding> attempt(Frontend frontend, Subject subject, boolean step) {
        Extraction extraction = frontend.survey(subject, BOUNDED, MAX_STATEMENTS);
        if (extraction instanceof Extraction.Extracted extracted) {
            return Optional.of(new Roles(extracted.system(), extracted.property()).finding(subject, step));
        } else if (extraction instanceof Extraction.Unsupported unsupported) {
            return Stream.of(Obstacle.TOO_MANY_STATEMENTS, Obstacle.INITIALISER_TOO_LONG)
                            .anyMatch(limit -> limit.construct().equals(unsupported.construct()))
                    ? Optional.empty()
                    : Optional.of(new Refused(subject, unsupported.construct(), unsupported.reason()));
        }
        return Optional.of(new Refused(subject, "no run is possible", ((Extraction.Invalid) extraction).reason()));
    }

    private boolean isGiven(FieldInsnNode access) {
        Field field = program.field(access);
        return givenFields.computeIfAbsent(field.owner(), this::givenFields).contains(field.name());
    }

    /** The fields that a constructor or a plain setter gives something else than a literal. */
    private Set<String> givenFields(String type) {
        Set<String> names = new HashSet<>();
        for (Method method : program.methodsOf(type)) {
            for (AbstractInsnNode each : method.node().instructions) {
                if (each instanceof FieldInsnNode store && store.getOpcode() == Opcodes.PUTFIELD) {
                    boolean isLiteral = DefUse.pushed(store.getPrevious()).isPresent();
                    if (method.isConstructor() ? !isLiteral : store.getPrevious() instanceof VarInsnNode) {
                        names.add(store.name);
                    }
                }
            }
        }
        return names;
    }
}
