package dev.polyinv.maven;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.baseline.AuditBaseline;
import dev.polyinv.analyzer.report.AuditReport;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Looks for lasting numeric harm in the module's classes, which need no annotations, and fails the build on a new finding. */
@Mojo(
        name = "audit",
        defaultPhase = LifecyclePhase.VERIFY,
        requiresDependencyResolution = ResolutionScope.COMPILE,
        threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the fields.
public final class AuditMojo extends AnalysisMojo {
    /** The file of accepted findings. If there is none, every finding is new. */
    @Parameter(property = "polyinv.baseline", defaultValue = "${project.basedir}/polyinv-baseline.json")
    File baseline;

    /** Writes the baseline, so that it accepts every finding. */
    @Parameter(property = "polyinv.updateBaseline", defaultValue = "false")
    boolean updateBaseline;

    /** With false a new finding is only a warning. */
    @Parameter(property = "polyinv.failOnFinding", defaultValue = "true")
    boolean failOnFinding;

    @Override
    Path reportFolder() {
        return outputDirectory.toPath().resolve("audit");
    }

    @Override
    void run(Analyzer analyzer, ReportFiles files, Sources sources)
            throws InputException, IOException, MojoFailureException {
        AuditBaseline known = baseline.exists() ? AuditBaseline.read(baseline.toPath()) : AuditBaseline.EMPTY;
        BuildLog log =
                new BuildLog(getLog(), sources, failOnFinding && !updateBaseline ? Set.of(Status.VIOLATED) : Set.of());
        Audit audit = analyzer.listener(log).audit(known.causes());
        publish(files, audit.report().warnings(), format -> format.of(audit, TextReport.PLAIN, sources, ""));
        if (updateBaseline && (baseline.exists() || !audit.findings().isEmpty())) {
            known.update(baseline.toPath(), audit);
            getLog().info(baseline + " now accepts every finding.");
        }
        if (!log.failures().isEmpty()) {
            throw new MojoFailureException(AuditReport.summary(audit) + "\n" + String.join("\n", log.failures())
                    + "\nMend them, or accept them with -Dpolyinv.updateBaseline.");
        }
        getLog().info(AuditReport.summary(audit));
    }
}
