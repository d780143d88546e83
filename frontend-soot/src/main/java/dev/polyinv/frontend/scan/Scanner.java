package dev.polyinv.frontend.scan;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Subjects;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.frontend.scan.Finding.Refused;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Tries a bare {@code @Invariant} on every numeric method, as far as the extraction of its system. */
public final class Scanner {
    /** The construct under which a fault of the analyzer itself is counted. */
    public static final String INTERNAL_ERROR = "internal error";

    /** Far below the limit of a check, since a jar has hundreds of methods. A filter with its constructor takes under 2,000. */
    private static final long MAX_STATEMENTS = 10_000;

    private static final Claim BOUNDED = new Claim(Property.Kind.BOUNDED, "", 0);

    private Scanner() {}

    /** Tells {@code progress} the name of each method before it is tried. */
    public static Scan scan(ClassRepository classes, Consumer<String> progress) {
        Subjects subjects = new Subjects(classes);
        List<Finding> findings = new ArrayList<>();
        try (Frontend frontend = new Frontend(classes)) {
            classes.inputClasses().stream()
                    .flatMap(name -> classes.node(name).stream())
                    .forEach(type -> {
                        for (Subject subject : subjects.methodsOf(type)) {
                            MethodNode method = methodOf(subject, type);
                            NumericCode code = new NumericCode(method);
                            if (!method.name.equals("<init>") && (code.hasLoop() || code.isStep())) {
                                progress.accept(subject.name());
                                findings.add(examine(frontend, subject, code.isStep()));
                            }
                        }
                    });
        }
        return new Scan(findings);
    }

    private static MethodNode methodOf(Subject subject, ClassNode type) {
        Subject.Method wanted = subject.method().orElseThrow();
        return type.methods.stream()
                .filter(method -> method.name.equals(wanted.name()) && method.desc.equals(wanted.descriptor()))
                .findFirst()
                .orElseThrow();
    }

    private static Finding examine(Frontend frontend, Subject subject, boolean step) {
        Extraction extraction;
        try {
            extraction = frontend.survey(subject, BOUNDED, MAX_STATEMENTS);
        } catch (RuntimeException | StackOverflowError e) {
            return new Refused(subject, INTERNAL_ERROR, e.toString());
        }
        if (extraction instanceof Extraction.Extracted extracted) {
            return new Roles(extracted.system(), extracted.property()).finding(subject, step);
        } else if (extraction instanceof Extraction.Unsupported unsupported) {
            return new Refused(subject, unsupported.construct(), unsupported.reason());
        }
        return new Refused(subject, "no run is possible", ((Extraction.Invalid) extraction).reason());
    }
}
