package dev.polyinv.processor;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;

/** One annotation on an element, with its index among those of its type. */
record Occurrence(Element element, AnnotationMirror annotation, int index) {
    /** The annotations of a type, whether they stand alone or in their container. */
    static List<Occurrence> on(Element element, String type) {
        List<Occurrence> found = new ArrayList<>();
        for (AnnotationMirror annotation : element.getAnnotationMirrors()) {
            String name = annotation.getAnnotationType().toString();
            if (name.equals(type)) {
                found.add(new Occurrence(element, annotation, found.size()));
            } else if (name.equals(type + ".List")) {
                contents(annotation).forEach(each -> found.add(new Occurrence(element, each, found.size())));
            }
        }
        return found;
    }

    private static List<AnnotationMirror> contents(AnnotationMirror container) {
        return container.getElementValues().values().stream()
                .<Object>flatMap(value -> (value.getValue() instanceof List<?> items ? items : List.of()).stream())
                .map(item -> ((AnnotationValue) item).getValue())
                .filter(AnnotationMirror.class::isInstance)
                .map(AnnotationMirror.class::cast)
                .toList();
    }

    /** Through the standard messager javac loses the place of a repeated annotation, so its syntax tree comes first. */
    void report(String fault, ProcessingEnvironment environment) {
        if (!javacTrees(environment).map(trees -> reportInTree(fault, trees)).orElse(false)) {
            environment.getMessager().printMessage(Diagnostic.Kind.ERROR, fault, element, annotation);
        }
    }

    private boolean reportInTree(String fault, Trees trees) {
        TreePath path = trees.getPath(element);
        if (path == null) {
            return false;
        }
        Optional<? extends AnnotationTree> written = modifiers(path).stream()
                .flatMap(modifiers -> modifiers.getAnnotations().stream())
                .filter(each -> annotation
                        .getAnnotationType()
                        .asElement()
                        .equals(trees.getElement(new TreePath(path, each.getAnnotationType()))))
                .skip(index)
                .findFirst();
        written.ifPresent(tree -> trees.printMessage(Diagnostic.Kind.ERROR, fault, tree, path.getCompilationUnit()));
        return written.isPresent();
    }

    private static Optional<ModifiersTree> modifiers(TreePath declaration) {
        if (declaration.getLeaf() instanceof MethodTree method) {
            return Optional.of(method.getModifiers());
        }
        return declaration.getLeaf() instanceof ClassTree type ? Optional.of(type.getModifiers()) : Optional.empty();
    }

    private static Optional<Trees> javacTrees(ProcessingEnvironment environment) {
        try {
            return Optional.of(Trees.instance(environment));
        } catch (IllegalArgumentException anotherCompiler) {
            return Optional.empty();
        }
    }
}
