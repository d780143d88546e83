package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.spec.SpecFile;
import dev.polyinv.analyzer.spec.StepCount;
import dev.polyinv.frontend.Claim;
import dev.polyinv.property.Property.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What to analyse, and what to assume and claim of it. */
final class SelectionOptions {
    @Mixin
    final InputOptions input = new InputOptions();

    @Option(
            names = "--only",
            paramLabel = "SELECTOR",
            description = "Select methods or classes: 'pkg.Class#method', 'pkg.Class#method(int,double)', 'pkg.*'.")
    List<String> only = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "SELECTOR", description = "Leave out these methods or classes.")
    List<String> excludes = new ArrayList<>();

    @Option(names = "--assume", paramLabel = "E", description = "With --only: a condition that is true on entry.")
    List<String> assumptions = new ArrayList<>();

    @Option(
            names = "--constant",
            paramLabel = "NAME",
            description = "With --only: a parameter that is the same at every call.")
    List<String> constants = new ArrayList<>();

    @Option(names = "--spec", paramLabel = "FILE", description = "Selectors, assumptions and properties from YAML.")
    List<Path> specs = new ArrayList<>();

    @Option(names = "--template", paramLabel = "E", description = "Also report the range of this polynomial.")
    List<String> templates = new ArrayList<>();

    /** In the order of the command line. picocli calls each setter with all the values of its option so far. */
    private final List<Claim> claims = new ArrayList<>();

    @Option(names = "--invariant", paramLabel = "E", description = "With --only: a condition to prove.")
    void invariant(List<String> texts) {
        claim(Kind.HOLDS, texts);
    }

    @Option(names = "--bound", paramLabel = "E", description = "With --only: find this expression's upper bound.")
    void bound(List<String> texts) {
        claim(Kind.BOUND, texts);
    }

    @Option(names = "--avoid", paramLabel = "E", description = "With --only: a region that is never entered.")
    void avoid(List<String> texts) {
        claim(Kind.AVOID, texts);
    }

    @Option(names = "--bounded", description = "With --only: prove the state bounded, and give its ranges.")
    void bounded(boolean[] occurrences) {
        if (occurrences != null && occurrences.length == 1 && occurrences[0]) {
            claims.add(new Claim(Kind.BOUNDED, "", 0));
        }
    }

    @Option(
            names = "--settles",
            paramLabel = "E",
            description = "With --only: find the step from which this condition always holds.")
    void settles(List<String> texts) {
        claim(Kind.SETTLES, texts);
    }

    @Option(
            names = "--error",
            paramLabel = "E",
            description = "With --only: find this expression's largest rounding error.")
    void error(List<String> texts) {
        claim(Kind.ERROR, texts);
    }

    @Option(
            names = "--safe",
            description = "With --only: rule out NaN, overflow, wrap-around, bad indices and failed asserts.")
    boolean safe;

    @Option(
            names = "--allow",
            paramLabel = "HAZARD",
            split = ",",
            description = "With --safe: don't rule out nonfinite, wrap, exception or assert.")
    List<String> allowed = new ArrayList<>();

    @Option(
            names = "--after",
            paramLabel = "STEP",
            converter = Step.class,
            description = "Ask only about this step and later ones.")
    OptionalLong after = OptionalLong.empty();

    @Option(
            names = "--within",
            paramLabel = "STEP",
            converter = Step.class,
            description = "Ask only about this step and earlier ones.")
    OptionalLong within = OptionalLong.empty();

    static final class Step implements ITypeConverter<OptionalLong> {
        @Override
        public OptionalLong convert(String text) {
            return OptionalLong.of(StepCount.parse(text)
                    .orElseThrow(() -> new TypeConversionException("'" + text + "' is not " + StepCount.EXAMPLES)));
        }
    }

    private void claim(Kind kind, List<String> texts) {
        if (texts != null && !texts.isEmpty()) {
            claims.add(new Claim(kind, texts.get(texts.size() - 1), 0));
        }
    }

    List<Path> files() {
        return Stream.concat(input.paths.stream(), specs.stream()).toList();
    }

    Analyzer analyzer() throws InputException {
        if (!safe && !allowed.isEmpty()) {
            throw new InputException("--allow needs --safe.");
        }
        List<Claim> given = Stream.concat(claims.stream(), safe ? Stream.of(Claim.safe(allowed)) : Stream.empty())
                .map(claim -> claim.over(after, within))
                .toList();
        boolean addsToAnnotations = !assumptions.isEmpty() || !constants.isEmpty() || !given.isEmpty();
        if (addsToAnnotations && only.isEmpty()) {
            throw new InputException(
                    "--assume, --constant, and properties such as --invariant and --safe need --only, to say which method they are about.");
        }
        Analyzer analyzer = Analyzer.of(input.paths)
                .classpath(input.libraries())
                .exclude(excludes)
                .templates(templates);
        if (given.isEmpty()) {
            after.ifPresent(analyzer::after);
            within.ifPresent(analyzer::within);
        }
        for (Path spec : specs) {
            analyzer.select(SpecFile.read(spec));
        }
        if (!specs.isEmpty() && !addsToAnnotations) {
            return analyzer.include(only);
        }
        return analyzer.select(only.stream()
                .map(selector -> new Check(selector, assumptions, constants, given, List.of(), ""))
                .toList());
    }
}
