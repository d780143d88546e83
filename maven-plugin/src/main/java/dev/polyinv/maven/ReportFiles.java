package dev.polyinv.maven;

import dev.polyinv.analyzer.files.AtomicFile;
import dev.polyinv.analyzer.files.FileFaults;
import dev.polyinv.analyzer.formats.ReportFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Function;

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
                throw new IOException("cannot delete the old report " + file + ": " + FileFaults.describe(e) + ".", e);
            }
        }
    }

    void write(Function<ReportFormat, AtomicFile.Content> content) throws IOException {
        for (Format format : formats) {
            AtomicFile.write(folder.resolve(format.fileName), content.apply(ReportFormat.valueOf(format.name())));
        }
    }
}
