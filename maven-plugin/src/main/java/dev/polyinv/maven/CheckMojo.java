package dev.polyinv.maven;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;
import dev.polyinv.analyzer.spec.SpecFile;
import dev.polyinv.engine.Settings;
import dev.polyinv.language.ExpressionLimits;
import dev.polyinv.model.Arithmetic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/** Proves each invariant that is declared in the module's classes, and fails the build if one is not proved. */
@Mojo(
        name = "check",
        defaultPhase = LifecyclePhase.VERIFY,
        requiresDependencyResolution = ResolutionScope.COMPILE,
        threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the fields.
public final class CheckMojo extends AnalysisMojo {
    /**
     * The statuses that fail the build, with commas between them: violated, unknown, unsupported and invalid; or any, or
     * none. The others are warnings.
     */
    @Parameter(property = "polyinv.failOn", defaultValue = "any")
    private List<String> failOn;

    /** A YAML file with assumptions and properties, which are checked along with the annotations. */
    @Parameter(property = "polyinv.spec")
    private @Nullable File spec;

    /** With jvm, a proof covers every rounding. With real, rounding is ignored. */
    @Parameter(property = "polyinv.arithmetic", defaultValue = "jvm")
    private String arithmetic;

    /** The prover: auto, sos, affine or cells. */
    @Parameter(property = "polyinv.prover", defaultValue = "auto")
    private String prover;

    /** The highest degree of an invariant to try, or 0 for the search's own ceiling. */
    @Parameter(property = "polyinv.maxDegree", defaultValue = "0")
    private int maxDegree;

    /** The folder for certificates; by default, certificates below the folder for reports. It may be committed. */
    @Parameter(property = "polyinv.certificates")
    private @Nullable File certificates;

    /** With false there is no search: only a stored certificate proves a property. */
    @Parameter(property = "polyinv.search", defaultValue = "true")
    private boolean search;

    @Override
    Path reportFolder() {
        return outputDirectory.toPath();
    }

    @Override
    void run(Analyzer analyzer, ReportFiles files, Sources sources)
            throws InputException, IOException, MojoFailureException {
        BuildLog log = new BuildLog(getLog(), sources, Choices.failingStatuses(failOn));
        configure(analyzer.listener(log));
        if (files.needEvidence()) {
            analyzer.keepEvidence();
        }
        Report report = search ? analyzer.check() : analyzer.verify();
        publish(files, report.warnings(), format -> format.of(report, TextReport.PLAIN, sources, ""));
        if (!report.errors().isEmpty()) {
            throw new InputException(String.join("\n", report.errors()));
        }
        String summary = TextReport.PLAIN.summary(report);
        if (!log.failures().isEmpty()) {
            throw new MojoFailureException(summary + "\n" + String.join("\n", log.failures()));
        }
        getLog().info(summary);
    }

    private void configure(Analyzer analyzer) throws InputException {
        require(
                0 <= maxDegree && maxDegree <= ExpressionLimits.MAX_DEGREE,
                "maxDegree must be from 0 to " + ExpressionLimits.MAX_DEGREE + ".");
        analyzer.select(spec == null ? List.of() : SpecFile.read(spec.toPath()))
                .withAnnotated()
                .settings(new Settings(
                        Choices.one("arithmetic", arithmetic, List.of(Arithmetic.values())),
                        Choices.one("prover", prover, List.of(Settings.Strategy.values())),
                        Settings.Program.LOCAL,
                        0,
                        maxDegree))
                .certificates(
                        (certificates == null ? new File(outputDirectory, "certificates") : certificates).toPath());
    }
}
