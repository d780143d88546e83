package dev.polyinv.analyzer.replay;

import static dev.polyinv.analyzer.replay.Callee.CONSTRUCTOR;

import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Counterexample.Stretch;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Declared;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;

/** A run of a step method or a class, as the calls that make it. */
final class Calls {
    private static final String RECEIVER = "subject";

    private static final String NEW = "new ";

    private final Subject subject;
    private final Branch entry;
    private final Counterexample run;
    private final List<Callee> methods;
    private final List<ClassNode> classes;

    Calls(ClassRepository repository, Subject subject, Pps system, Counterexample run) {
        this.subject = subject;
        this.entry = system.branches().get(run.entry());
        this.run = run;
        this.classes = Stream.concat(
                        Stream.of(subject.className()), repository.supertypes(subject.className()).stream())
                .filter(name -> !repository.isJdkClass(name))
                .flatMap(name -> repository.node(name).stream())
                .toList();
        this.methods = classes.stream()
                .flatMap(type -> type.methods.stream()
                        .filter(method -> !method.name.equals(CONSTRUCTOR) || type.name.equals(subject.className())))
                .filter(method -> (method.access & Opcodes.ACC_SYNTHETIC) == 0)
                .map(Callee::new)
                .toList();
    }

    /** Empty unless each step is one call, all of whose inputs are its parameters. */
    Optional<List<String>> statements() {
        boolean needsReceiver = entry.label().startsWith(NEW);
        if (run.inputs().isEmpty() && !needsReceiver) {
            return Optional.empty();
        }
        List<String> steps = new ArrayList<>();

        for (Stretch stretch : run.inputs()) {
            Optional<Callee> callee = find(stretch.call(), stretch.values());
            if (callee.isEmpty()) {
                return Optional.empty();
            }
            boolean isStatic = callee.get().isStatic();
            needsReceiver |= !isStatic;
            String call = (isStatic ? className() : RECEIVER) + "."
                    + callee.get().name() + arguments(callee.get(), stretch.values()) + ";";
            steps.add(Statements.repeated(stretch.repeat(), call));
        }
        return start(needsReceiver)
                .map(start -> Stream.concat(start.stream(), Statements.fold(steps).stream())
                        .toList());
    }

    /** The constructor's call, and an assignment to each field whose start is assumed. */
    private Optional<List<String>> start(boolean needsReceiver) {
        List<String> lines = new ArrayList<>();
        List<String> passed = new ArrayList<>(subject.constants());
        if (needsReceiver && !entry.label().isEmpty() && !entry.label().startsWith(NEW)) {
            Optional<String> field = sharedReceiver();
            if (field.isEmpty()) {
                return Optional.empty();
            }
            lines.add("var " + RECEIVER + " = " + className() + "." + field.get() + ";");
        } else if (needsReceiver) {
            Optional<Callee> constructor = find(entry.label().isEmpty() ? CONSTRUCTOR + "()" : entry.label(), Map.of())
                    .filter(this::hasKnownArguments);
            if (constructor.isEmpty()) {
                return Optional.empty();
            }
            passed.addAll(inputNames(constructor.get()));
            lines.add("var " + RECEIVER + " = new " + className() + arguments(constructor.get(), Map.of()) + ";");
        }
        new AssumedRanges(subject.assumptions(), classes).fixed().forEach((name, value) -> {
            if (!isParameter(name)) {
                lines.add(assumedStart(name, value, needsReceiver));
            }
        });
        for (Input input : entry.inputs()) {
            Double value = run.start().get(input.name());
            if (value != null && !passed.contains(input.name())) {
                if (input.name().contains("(")) {
                    return Optional.empty();
                }
                lines.add(place(input.name(), needsReceiver) + " = " + Statements.literal(input.type(), value) + ";");
            }
        }
        return Optional.of(lines);
    }

    /** The class's own static field that holds the receiver, such as an enum constant. */
    private Optional<String> sharedReceiver() {
        String simpleName = className().replaceFirst(".*\\.", "");
        return classes.get(0).fields.stream()
                .map(field -> field.name)
                .filter(name -> entry.label().equals(simpleName + "." + name))
                .findFirst();
    }

    /** A private constructor may start from the literals of its callers, which the run doesn't list. */
    private boolean hasKnownArguments(Callee constructor) {
        return (constructor.node().access & Opcodes.ACC_PRIVATE) == 0
                || run.start().keySet().containsAll(inputNames(constructor));
    }

    /** A field that a test can't assign may well have the value from its constructor. */
    private String assumedStart(String name, double value, boolean hasReceiver) {
        String place = place(name, hasReceiver);
        return classes.stream()
                .flatMap(type -> type.fields.stream())
                .filter(field -> name.equals(field.name) || name.equals("this." + field.name))
                .findFirst()
                .filter(field -> (field.access & (Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)) == 0)
                .map(field -> Type.getType(field.desc))
                .filter(type -> type.getSort() < Type.ARRAY)
                .map(type -> place + " = " + Statements.literal(type, value) + ";")
                .orElse("// As assumed, " + place + " is " + value + ".");
    }

    private boolean isParameter(String name) {
        return name.matches("arg[0-9]+")
                || methods.stream()
                        .anyMatch(method ->
                                isCalled(method) && method.parameters().contains(name));
    }

    private boolean isCalled(Callee method) {
        return run.inputs().stream().anyMatch(stretch -> stretch.call().equals(method.name() + method.typeList()));
    }

    private String place(String name, boolean hasReceiver) {
        boolean ofParameter = subject.constants().contains(name.replaceFirst("[.\\[].*", ""));
        String owner = hasReceiver ? RECEIVER : className();
        return ofParameter ? name : owner + "." + name.replaceFirst("^this\\.", "");
    }

    /** The method that a branch's label names, if it takes all of these inputs, and a call of it can be written. */
    private Optional<Callee> find(String label, Map<String, Double> inputs) {
        return methods.stream()
                .filter(method -> method.name().equals(methodName(label)) && label.endsWith(method.typeList()))
                .findFirst()
                .filter(method -> inputs.keySet().stream()
                        .allMatch(input -> method.parameters().contains(input.replaceFirst("\\[]$", ""))))
                .filter(this::isWritable);
    }

    /** A buffer is passed one sample at a time, which leaves no way to guess an offset or a length beside it. */
    private boolean isWritable(Callee method) {
        List<Type> types = method.types();
        List<String> names = method.parameters();
        return !(types.stream().anyMatch(Calls::isBuffer) && types.contains(Type.INT_TYPE))
                && IntStream.range(0, types.size())
                        .allMatch(k -> types.get(k).getSort() < Type.ARRAY
                                || isBuffer(types.get(k))
                                || subject.constants().contains(names.get(k)));
    }

    private static boolean isBuffer(Type type) {
        return type.getDescriptor().matches("\\[[DF]");
    }

    static String methodName(String label) {
        return label.startsWith(NEW) ? CONSTRUCTOR : label.replaceFirst("\\(.*", "");
    }

    /** A parameter that isn't an input is constant, or doesn't matter. A constant object is the reader's to declare. */
    private String arguments(Callee method, Map<String, Double> inputs) {
        Map<String, Double> values = new HashMap<>();
        AssumedRanges assumed = new AssumedRanges(assumptionsOf(method), classes);
        List<String> names = inputNames(method);
        for (int k = 0; k < names.size(); k++) {
            values.put(names.get(k), assumed.anyValue(method.parameters().get(k), "arg" + k));
        }
        entry.inputs().forEach(input -> values.computeIfPresent(input.name(), run.start()::getOrDefault));
        values.putAll(inputs);
        List<Type> types = method.types();
        StringJoiner arguments = new StringJoiner(", ", "(", ")");
        for (int k = 0; k < types.size(); k++) {
            String name = names.get(k);
            if (types.get(k).getSort() < Type.ARRAY) {
                arguments.add(Statements.literal(types.get(k), values.getOrDefault(name, 0.0)));
            } else if (subject.constants().contains(name)) {
                arguments.add(name);
            } else {
                String sample =
                        Statements.literal(types.get(k).getElementType(), values.getOrDefault(name + "[]", 0.0));
                arguments.add("new " + types.get(k).getClassName() + " {" + sample + "}");
            }
        }
        return arguments.toString();
    }

    private List<String> assumptionsOf(Callee method) {
        return Stream.concat(subject.assumptions().stream(), Declared.on(method.node()).assumptions().stream())
                .toList();
    }

    /** The frontend names a constructor's parameter {@code Filter(gain)}, unless the constructor is the subject. */
    private List<String> inputNames(Callee method) {
        boolean qualified = method.isConstructor() && !subject.name().contains(CONSTRUCTOR);
        String simpleName = className().replaceFirst(".*\\.", "");
        return method.parameters().stream()
                .map(name -> qualified ? simpleName + "(" + name + ")" : name)
                .toList();
    }

    private String className() {
        return subject.className().replace('/', '.').replace('$', '.');
    }
}
