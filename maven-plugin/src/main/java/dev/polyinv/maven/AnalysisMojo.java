package dev.polyinv.maven;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.files.AtomicFile;
import dev.polyinv.analyzer.formats.ReportFormat;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.analyzer.report.Sources;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;

/** What the goals share: the module's classes, the limits, the reports and the handling of errors. */
@SuppressWarnings("NullAway.Init") // Maven sets the fields.
abstract class AnalysisMojo extends AbstractMojo {
    /** Skips the goal. */
    @Parameter(property = "polyinv.skip", defaultValue = "false")
    boolean skip;

    /** Takes only these classes or methods, such as demo.dsp.* or demo.Filter#step. */
    @Parameter(property = "polyinv.includes")
    List<String> includes = List.of();

    /** Leaves out these classes or methods. */
    @Parameter(property = "polyinv.excludes")
    List<String> excludes = List.of();

    /** The seconds allowed for each property, or each class of an audit. The best result so far is kept. */
    @Parameter(property = "polyinv.timeout", defaultValue = "60")
    double timeout;

    /** The number of threads, or 0 for one for each core. */
    @Parameter(property = "polyinv.jobs", defaultValue = "0")
    int jobs;

    /** The reports to write: any of html, json, sarif and junit, or none. */
    @Parameter(property = "polyinv.formats", defaultValue = "html,json,sarif,junit")
    List<String> formats;

    /** The folder for reports. */
    @Parameter(property = "polyinv.outputDirectory", defaultValue = "${project.build.directory}/polyinv")
    File outputDirectory;

    /** The classes to analyse. */
    @Parameter(property = "polyinv.classesDirectory", defaultValue = "${project.build.outputDirectory}")
    File classesDirectory;

    @Parameter(defaultValue = "${project.compileClasspathElements}", readonly = true)
    List<String> classpath;

    @Parameter(defaultValue = "${project.compileSourceRoots}", readonly = true)
    List<String> sourceRoots;

    @Parameter(defaultValue = "${session.executionRootDirectory}", readonly = true)
    File buildRoot;

    /** Where this goal's reports go. */
    abstract Path reportFolder();

    abstract void run(Analyzer analyzer, ReportFiles files, Sources sources)
            throws InputException, IOException, MojoFailureException;

    @Override
    public final void execute() throws MojoExecutionException, MojoFailureException {
        if (skip) {
            getLog().info("Skipped.");
            return;
        }
        try {
            ReportFiles files = new ReportFiles(reportFolder(), Choices.formats(formats));
            files.deleteOld();
            if (classesDirectory.exists()) {
                run(analyzer(), files, new Sources(paths(sourceRoots), buildRoot.toPath(), classesDirectory.toPath()));
            } else {
                getLog().info("nothing to check: " + classesDirectory + " doesn't exist.");
            }
        } catch (InputException.NothingToCheck e) {
            getLog().info(Printable.lines(String.valueOf(e.getMessage())).get(0));
        } catch (InputException | IOException e) {
            throw new MojoExecutionException(Printable.text(String.valueOf(e.getMessage())), e);
        }
    }

    void publish(ReportFiles files, List<String> warnings, Function<ReportFormat, AtomicFile.Content> content)
            throws IOException {
        warnings.forEach(warning -> getLog().warn(Printable.line(warning)));
        files.write(content);
        if (!files.formats().isEmpty()) {
            getLog().info("Reports are in " + files.folder());
        }
    }

    private Analyzer analyzer() throws InputException {
        require(timeout > 0, "timeout must be a positive number of seconds.");
        require(0 <= jobs && jobs <= Analyzer.MAX_JOBS, "jobs must be from 0 to " + Analyzer.MAX_JOBS + ".");
        Analyzer analyzer = Analyzer.of(List.of(classesDirectory.toPath()))
                .classpath(paths(classpath))
                .include(Choices.selectors(includes))
                .exclude(Choices.selectors(excludes))
                .timeout(Duration.ofMillis((long) Math.ceil(timeout * 1e3)));
        return jobs == 0 ? analyzer : analyzer.jobs(jobs);
    }

    static void require(boolean condition, String message) throws InputException {
        if (!condition) {
            throw new InputException(message);
        }
    }

    /** Maven also lists the folders of modules that have no sources. */
    private static List<Path> paths(List<String> names) {
        return names.stream().map(Path::of).filter(Files::exists).toList();
    }
}
