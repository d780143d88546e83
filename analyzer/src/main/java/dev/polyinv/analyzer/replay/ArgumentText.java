package dev.polyinv.analyzer.replay;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import dev.polyinv.analyzer.replay.TestClass.Helper;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.BytecodeWitness.Given;
import dev.polyinv.frontend.BytecodeWitness.Step;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the values that a caller passes. Each of the inputs that it is made with goes into one of them. */
final class ArgumentText {
    /** The elements of a longer array are written as text. */
    private static final int MAX_LITERAL_ELEMENTS = 64;

    private static final Pattern ELEMENT = Pattern.compile("\\[(\\d+)]");
    private static final String LENGTH = ".length";

    private final TestClass test;
    private final Access access;
    private final List<Given> unused = new ArrayList<>();
    private final Map<String, Integer> room = new LinkedHashMap<>();

    ArgumentText(TestClass test, Access access) {
        this.test = test;
        this.access = access;
    }

    /** @param byAge the arguments of the call that was made so many calls earlier */
    void offer(Step step, IntFunction<ArgumentText> byAge) {
        step.values().stream()
                .filter(given -> !given.place().contains(Results.CALL)
                        && given.source().isEmpty()
                        && !given.place().equals(Field.ASSERTIONS_DISABLED))
                .forEach(given -> byAge.apply(given.age()).offer(given));
        step.room().forEach(each -> room.merge(each.array(), each.length(), Math::max));
    }

    void offer(Given given) {
        unused.add(given);
    }

    /** What a call's own parameters haven't taken belongs to an object that was there before it. */
    void inherit(ArgumentText call) {
        unused.addAll(call.unused);
        call.room.forEach((array, length) -> room.merge(array, length, Math::max));
    }

    /** The names that the inputs which are left start with. */
    List<String> roots(UnaryOperator<String> root) {
        return unused.stream()
                .map(given -> root.apply(given.place()))
                .distinct()
                .toList();
    }

    /** An expression for what has this name. */
    String take(String name, Type type) {
        if (type.getSort() < Type.ARRAY || access.has(type.getInternalName(), Opcodes.ACC_ENUM)) {
            int first = Iterables.indexOf(unused, given -> given.place().equals(name));
            Constant value = first < 0 ? Term.of(0) : unused.remove(first).value();
            return type.getSort() < Type.ARRAY
                    ? Statements.literal(type, value)
                    : access.enumConstant(type, (int) value.whole());
        }
        Map<String, Constant> parts = parts(name);
        Constant isNull = parts.remove(Slot.Hidden.IS_NULL.suffix());
        if (isNull != null && isNull.whole() != 0) {
            return access.cast(type, "null");
        } else if (type.getDescriptor().matches("\\[.")) {
            return array(type.getElementType(), parts);
        } else if (type.equals(Type.getType(String.class))) {
            return "\"\"";
        }
        access.instantiate(type.getInternalName());
        return access.cast(type, with("null", access.literal(type), "", parts));
    }

    /** A statement that gives a field, or its parts, the values that go by its name. */
    String assign(String name, Access.Route field) {
        return with(field.root(), "Object.class", field.path(), parts(name)) + ";";
    }

    private String with(String start, String type, String prefix, Map<String, Constant> parts) {
        test.use(Helper.OBJECTS);
        return "with(" + start + ", " + type
                + parts.entrySet().stream()
                        .map(part -> ", " + Statements.quoted(prefix + part.getKey()) + ", "
                                + Statements.literal(part.getValue()))
                        .collect(joining())
                + ")";
    }

    /** By the way from the name to each. An array that has no length of its own is as long as it needs to be. */
    private Map<String, Constant> parts(String name) {
        Predicate<String> isPart = place -> place.startsWith(name)
                && (place.length() == name.length() || ".[ ".indexOf(place.charAt(name.length())) >= 0);
        Map<String, Constant> parts = new LinkedHashMap<>();
        room.forEach((array, length) -> {
            if (isPart.test(array)) {
                parts.put(array.substring(name.length()) + LENGTH, Term.of(length));
            }
        });
        room.keySet().removeIf(isPart);
        Set<String> stated = new HashSet<>();
        unused.stream()
                .filter(given -> isPart.test(given.place()))
                .filter(given ->
                        !(given.place().endsWith(LENGTH) && given.value().whole() == BytecodeWitness.AMPLE))
                .forEach(given -> {
                    parts.put(given.place().substring(name.length()), given.value());
                    stated.add(given.place().substring(name.length()));
                });
        unused.removeIf(given -> isPart.test(given.place()));
        // The elements that the code may use are supplied at once, even those that turn out not to exist.
        Set<String> beyond = parts.keySet().stream()
                .filter(path -> ELEMENT.matcher(path).results().anyMatch(index -> {
                    String length = path.substring(0, index.start()) + LENGTH;
                    return stated.contains(length)
                            && Integer.parseInt(index.group(1))
                                    >= requireNonNull(parts.get(length)).whole();
                }))
                .collect(toSet());
        parts.keySet().removeAll(beyond);
        return parts;
    }

    private String array(Type element, Map<String, Constant> parts) {
        NavigableMap<Integer, Constant> elements = new TreeMap<>();
        parts.forEach((path, value) -> {
            if (path.matches("\\[\\d+]")) {
                elements.put(Integer.valueOf(path.substring(1, path.length() - 1)), value);
            }
        });
        int used = elements.isEmpty() ? 0 : elements.lastKey() + 1;
        int length = Math.max(used, (int) parts.getOrDefault(LENGTH, Term.of(0)).whole());
        String empty = "new " + element.getClassName() + "[" + length + "]";
        if (elements.isEmpty()) {
            return empty;
        } else if (length <= MAX_LITERAL_ELEMENTS) {
            return IntStream.range(0, length)
                    .mapToObj(index -> Statements.literal(element, elements.getOrDefault(index, Term.of(0))))
                    .collect(joining(", ", "new " + element.getClassName() + "[] {", "}"));
        }
        ValueText text = new ValueText();
        IntStream.range(0, used).forEach(index -> text.add(List.of(elements.getOrDefault(index, Term.of(0))), 1));
        test.use(Helper.VALUES);
        test.helper(TestClass.block(
                "static " + element.getClassName() + "[] fill(" + element.getClassName()
                        + "[] array, int count, Values values)",
                List.of(
                        "for (int i = 0; i < count; i++) array[i] = " + ValueText.parse(element, "values.next()") + ";",
                        "return array;")));
        return "fill(" + empty + ", " + used + ", " + text.expression() + ")";
    }
}
