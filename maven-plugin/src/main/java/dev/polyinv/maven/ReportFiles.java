package dev.polyinv.maven;

import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.files.AtomicFile;
import dev.polyinv.analyzer.files.Faults;
import dev.polyinv.analyzer.html.HtmlReport;
import dev.polyinv.analyzer.report.JsonReport;
import dev.polyinv.analyzer.report.JunitReport;
import dev.polyinv.analyzer.report.SarifReport;
import dev.polyinv.analyzer.report.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** The reports of one module. */
record ReportFiles(Path folder, Set<Format> formats) {
    enum Format {
        HTML("report.html"),
        JSON("report.json"),
        SARIF("report.sarif"),
        /** CI servers look for this pattern. */
        JUNIT("TEST-polyinv.xml");

        private final String fileName;

        Format(String fileName) {
            this.fileName = fileName;
        }
    }

    boolean needEvidence() {
        return formats.contains(Format.HTML);
    }

    /** A build that stops early must not leave an earlier build's "proved" behind. */
    void deleteOld() throws IOException {
        for (Format format : Format.values()) {
            Path file = folder.resolve(format.fileName);
            try {
                if (Files.isRegularFile(file)) {
                    Files.delete(file);
                }
            } catch (IOException e) {
                throw new IOException("cannot delete the old report " + file + ": " + Faults.describe(e) + ".", e);
            }
        }
    }

    void write(Report report, Sources sources) throws IOException {

        for (Format format : formats) {
            Path file = folder.resolve(format.fileName);
            AtomicFile.write(
                    file,
                    switch (format) {
                        case HTML -> out -> HtmlReport.write(report, sources, out);
                        case JSON -> out -> JsonReport.write(report, out);
                        case SARIF -> out -> SarifReport.write(report, sources, out);
                        case JUNIT -> out -> JunitReport.write(report, out);
                    });
        }
    }
}
