package dev.polyinv.processor;

import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Hazard;
import dev.polyinv.language.InvariantElements;
import dev.polyinv.language.Parser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

/** Checks the syntax of {@code @Invariant}, {@code @Safe} and {@code @Assume}. Names are left to the analyzer, which sees the locals. */
public final class ExpressionProcessor extends AbstractProcessor {
    private static final List<String> TYPES =
            List.of("dev.polyinv.Assume", "dev.polyinv.Invariant", "dev.polyinv.Safe");

    /** What javac gives for a constant that it can't resolve. It reports that fault itself. */
    private static final String UNRESOLVED = "<error>";

    @Override
    public Set<String> getSupportedAnnotationTypes() {
        return Set.of("dev.polyinv.*");
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    @SuppressWarnings("DoNotClaimAnnotations") // Unclaimed, they would fail builds that use -Xlint:all -Werror.
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        for (Element element : round.getElementsAnnotatedWithAny(annotations.toArray(TypeElement[]::new))) {
            for (String type : TYPES) {
                for (Occurrence occurrence : Occurrence.on(element, type)) {
                    fault(occurrence.annotation()).ifPresent(fault -> occurrence.report(fault, processingEnv));
                }
            }
        }
        return true;
    }

    private static Optional<String> fault(AnnotationMirror annotation) {
        Map<String, Object> given = new HashMap<>();
        annotation
                .getElementValues()
                .forEach((name, value) -> given.put(name.getSimpleName().toString(), value.getValue()));
        try {
            for (String element : InvariantElements.EXPRESSIONS) {
                if (given.get(element) instanceof String text && !text.equals(UNRESOLVED)) {
                    parse(element, text);
                }
            }
            for (Object allowed : given.get("allow") instanceof List<?> list ? list : List.of()) {
                if (((AnnotationValue) allowed).getValue() instanceof String name && !name.equals(UNRESOLVED)) {
                    Hazard.allBut(name);
                }
            }
        } catch (ExpressionException e) {
            return Optional.ofNullable(e.getMessage());
        }
        return InvariantElements.fault(given.keySet(), given.get("degree") instanceof Integer degree ? degree : 0)
                .or(() -> InvariantElements.horizonFault(
                        given.get("after") instanceof Long after ? after : 0,
                        given.get("within") instanceof Long within ? within : Long.MAX_VALUE,
                        given.containsKey("settles")));
    }

    private static void parse(String element, String text) throws ExpressionException {
        if (InvariantElements.NUMBERS.contains(element)) {
            Parser.term(text);
        } else {
            Parser.formula(text);
        }
    }
}
