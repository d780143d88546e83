package dev.polyinv.frontend.annotation;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.language.InvariantElements;
import dev.polyinv.property.Property.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** What the annotations on one method or class say, in source order. */
public record Declared(List<String> assumptions, List<String> constants, List<Claim> claims) {
    private static final String ASSUME = "Ldev/polyinv/Assume";
    private static final String INVARIANT = "Ldev/polyinv/Invariant";
    private static final String SAFE = "Ldev/polyinv/Safe";
    private static final Map<String, Kind> KINDS = Map.of(
            "value",
            Kind.HOLDS,
            "bound",
            Kind.BOUND,
            "avoid",
            Kind.AVOID,
            "settles",
            Kind.SETTLES,
            "error",
            Kind.ERROR);

    public Declared {
        assumptions = List.copyOf(assumptions);
        constants = List.copyOf(constants);
        claims = List.copyOf(claims);
    }

    public static Declared on(MethodNode method) {
        return read(method.invisibleAnnotations);
    }

    public static Declared on(ClassNode type) {
        return read(type.invisibleAnnotations);
    }

    /** Nothing, if the owner is missing or doesn't itself declare the method. */
    public static Declared on(ClassRepository classes, Subject.Method method) {
        return classes.node(method.owner()).stream()
                .flatMap(owner -> owner.methods.stream())
                .filter(each -> each.name.equals(method.name()) && each.desc.equals(method.descriptor()))
                .findFirst()
                .map(Declared::on)
                .orElseGet(() -> read(List.of()));
    }

    private static Declared read(@Nullable List<AnnotationNode> nullable) {
        List<AnnotationNode> annotations = Objects.requireNonNullElse(nullable, List.of());
        List<String> assumptions = new ArrayList<>();
        List<String> constants = new ArrayList<>();
        for (Map<String, Object> assume : occurrences(annotations, ASSUME)) {
            items(assume.get("value"), String.class).forEach(assumptions::add);
            items(assume.get("constant"), String.class).forEach(constants::add);
        }
        List<Claim> claims = new ArrayList<>();
        for (AnnotationNode annotation : annotations) {
            occurrences(List.of(annotation), INVARIANT)
                    .forEach(elements -> claims.add(over(claim(elements), elements)));
            occurrences(List.of(annotation), SAFE)
                    .forEach(elements -> claims.add(over(
                            Claim.safe(
                                    items(elements.get("allow"), String.class).toList()),
                            elements)));
        }
        return new Declared(assumptions, constants, claims);
    }

    private static Claim over(Claim claim, Map<String, Object> elements) {
        return claim.over(
                items(elements.get("after"), Long.class).mapToLong(step -> step).findFirst(),
                items(elements.get("within"), Long.class)
                        .mapToLong(step -> step)
                        .findFirst());
    }

    private static Claim claim(Map<String, Object> elements) {
        int degree = items(elements.get("degree"), Integer.class).findFirst().orElse(0);
        Optional<String> fault = InvariantElements.fault(elements.keySet(), degree);
        return InvariantElements.EXPRESSIONS.stream()
                .filter(elements::containsKey)
                .findFirst()
                .map(element -> new Claim(
                        Objects.requireNonNull(KINDS.get(element)),
                        String.valueOf(elements.get(element)),
                        degree,
                        fault))
                .orElseGet(() -> new Claim(Kind.BOUNDED, "", degree, fault));
    }

    /** The elements of each annotation of a type, whether it stands alone or in its container. */
    private static List<Map<String, Object>> occurrences(List<AnnotationNode> annotations, String type) {
        return annotations.stream()
                .flatMap(annotation -> (type + "$List;").equals(annotation.desc)
                        ? items(elements(annotation).get("value"), AnnotationNode.class)
                        : Stream.of(annotation))
                .filter(annotation -> (type + ";").equals(annotation.desc))
                .map(Declared::elements)
                .toList();
    }

    private static Map<String, Object> elements(AnnotationNode annotation) {
        Map<String, Object> elements = new HashMap<>();
        List<Object> pairs = Objects.requireNonNullElse(annotation.values, List.of());
        for (int i = 0; i + 1 < pairs.size(); i += 2) {
            elements.put(String.valueOf(pairs.get(i)), pairs.get(i + 1));
        }
        return elements;
    }

    /** An element's value, or its values if it is an array. */
    private static <T> Stream<T> items(@Nullable Object value, Class<T> type) {
        Stream<?> items = value instanceof List<?> list ? list.stream() : Stream.ofNullable(value);
        return items.filter(type::isInstance).map(type::cast);
    }
}
