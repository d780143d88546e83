package dev.polyinv.maven;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;
import dev.polyinv.analyzer.spec.SpecFile;
import dev.polyinv.engine.Settings;
import dev.polyinv.language.Limits;
import dev.polyinv.model.Arithmetic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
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
public final class CheckMojo extends AbstractMojo {
    /** Skips the check. */
    @Parameter(property = "polyinv.skip", defaultValue = "false")
    private boolean skip;

    /**
     * The statuses that fail the build, with commas between them: violated, unknown, unsupported and invalid; or any, or
     * none. The others are warnings.
     */
    @Parameter(property = "polyinv.failOn", defaultValue = "any")
    private List<String> failOn;

    /** Checks only these classes or methods, such as demo.dsp.* or demo.Filter#step. */
    @Parameter(property = "polyinv.includes")
    private List<String> includes = List.of();

    /** Leaves out these classes or methods. */
    @Parameter(property = "polyinv.excludes")
    private List<String> excludes = List.of();

    /** A YAML file with assumptions and properties, which are checked along with the annotations. */
    @Parameter(property = "polyinv.spec")
    private @Nullable File spec;

    /** The seconds allowed for each property. The best result so far is kept. */
    @Parameter(property = "polyinv.timeout", defaultValue = "60")
    private double timeout;

    /** With jvm, a proof covers every rounding. With real, rounding is ignored. */
    @Parameter(property = "polyinv.arithmetic", defaultValue = "jvm")
    private String arithmetic;

    /** The prover: auto, sos, affine or cells. */
    @Parameter(property = "polyinv.prover", defaultValue = "auto")
    private String prover;

    /** The highest degree of an invariant to try, or 0 for the search's own ceiling. */
    @Parameter(property = "polyinv.maxDegree", defaultValue = "0")
    private int maxDegree;

    /** The number of threads, or 0 for one for each core. */
    @Parameter(property = "polyinv.jobs", defaultValue = "0")
    private int jobs;

    /** The reports to write: any of html, json, sarif and junit, or none. */
    @Parameter(property = "polyinv.formats", defaultValue = "html,json,sarif,junit")
    private List<String> formats;

    /** The folder for reports. */
    @Parameter(property = "polyinv.outputDirectory", defaultValue = "${project.build.directory}/polyinv")
    private File outputDirectory;

    /** The folder for certificates; by default, certificates below the folder for reports. It may be committed. */
    @Parameter(property = "polyinv.certificates")
    private @Nullable File certificates;

    /** With false there is no search: only a stored certificate proves a property. */
    @Parameter(property = "polyinv.search", defaultValue = "true")
    private boolean search;

    /** The classes to check. */
    @Parameter(property = "polyinv.classesDirectory", defaultValue = "${project.build.outputDirectory}")
    private File classesDirectory;

    @Parameter(defaultValue = "${project.compileClasspathElements}", readonly = true)
    private List<String> classpath;

    @Parameter(defaultValue = "${project.compileSourceRoots}", readonly = true)
    private List<String> sourceRoots;

    @Parameter(defaultValue = "${session.executionRootDirectory}", readonly = true)
    private File buildRoot;

    @Override
    public void execute() throws MojoExecutionException, MojoFailureException {
        if (skip) {
            getLog().info("Skipped.");
            return;
        }
        try {
            Set<Status> failing = Choices.failingStatuses(failOn);
            ReportFiles files = new ReportFiles(outputDirectory.toPath(), Choices.formats(formats));
            files.deleteOld();
            if (classesDirectory.exists()) {
                check(failing, files);
            } else {
                getLog().info("nothing to check: " + classesDirectory + " doesn't exist.");
            }
        } catch (InputException.NothingToCheck e) {
            getLog().info(Printable.lines(String.valueOf(e.getMessage())).get(0));
        } catch (InputException | IOException e) {
            throw new MojoExecutionException(Printable.text(String.valueOf(e.getMessage())), e);
        }
    }

    private void check(Set<Status> failing, ReportFiles files)
            throws InputException, IOException, MojoFailureException {
        Sources sources = new Sources(paths(sourceRoots), buildRoot.toPath(), classesDirectory.toPath());
        BuildLog log = new BuildLog(getLog(), sources, failing);
        Analyzer analyzer = analyzer().listener(log);
        if (files.needEvidence()) {
            analyzer.keepEvidence();
        }
        Report report = search ? analyzer.check() : analyzer.verify();
        report.warnings().forEach(warning -> getLog().warn(Printable.line(warning)));
        files.write(report, sources);
        if (!files.formats().isEmpty()) {
            getLog().info("Reports are in " + files.folder());
        }
        if (!report.errors().isEmpty()) {
            throw new InputException(String.join("\n", report.errors()));
        }
        String summary = TextReport.PLAIN.summary(report);
        if (!log.failures().isEmpty()) {
            throw new MojoFailureException(summary + "\n" + String.join("\n", log.failures()));
        }
        getLog().info(summary);
    }

    private Analyzer analyzer() throws InputException {
        require(timeout > 0, "timeout must be a positive number of seconds.");
        require(0 <= jobs && jobs <= Analyzer.MAX_JOBS, "jobs must be from 0 to " + Analyzer.MAX_JOBS + ".");
        require(
                0 <= maxDegree && maxDegree <= Limits.MAX_DEGREE,
                "maxDegree must be from 0 to " + Limits.MAX_DEGREE + ".");
        Analyzer analyzer = Analyzer.of(List.of(classesDirectory.toPath()))
                .classpath(paths(classpath))
                .select(spec == null ? List.of() : SpecFile.read(spec.toPath()))
                .withAnnotated()
                .include(Choices.selectors(includes))
                .exclude(Choices.selectors(excludes))
                .settings(new Settings(
                        Choices.one("arithmetic", arithmetic, List.of(Arithmetic.values())),
                        Choices.one("prover", prover, List.of(Settings.Strategy.values())),
                        Settings.Program.LOCAL,
                        0,
                        maxDegree))
                .timeout(Duration.ofMillis((long) Math.ceil(timeout * 1e3)))
                .certificates(
                        (certificates == null ? new File(outputDirectory, "certificates") : certificates).toPath());
        return jobs == 0 ? analyzer : analyzer.jobs(jobs);
    }

    private static void require(boolean condition, String message) throws InputException {
        if (!condition) {
            throw new InputException(message);
        }
    }

    /** Maven also lists the folders of modules that have no sources. */
    private static List<Path> paths(List<String> names) {
        return names.stream().map(Path::of).filter(Files::exists).toList();
    }
}
