package dev.polyinv.analyzer.formats;

import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.files.AtomicFile.Content;
import dev.polyinv.analyzer.html.HtmlReport;
import dev.polyinv.analyzer.report.AuditReport;
import dev.polyinv.analyzer.report.JsonReport;
import dev.polyinv.analyzer.report.JunitReport;
import dev.polyinv.analyzer.report.SarifReport;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.analyzer.report.TextReport;

/** The formats that the command line and the Maven plugin share. */
public enum ReportFormat {
    TEXT,
    JSON,
    SARIF,
    HTML,
    JUNIT;

    /** The part tells a SARIF report from the others of the same commit, or is empty. */
    public Content of(Report report, TextReport text, Sources sources, String part) {
        return switch (this) {
            case TEXT -> out -> text.write(report, out);
            case JSON -> out -> JsonReport.write(report, out);
            case SARIF -> out -> SarifReport.write(report, sources, part, out);
            case HTML -> out -> HtmlReport.write(report, sources, out);
            case JUNIT -> out -> JunitReport.write(report, out);
        };
    }

    public Content of(Audit audit, TextReport text, Sources sources, String part) {
        return switch (this) {
            case TEXT -> out -> AuditReport.writeText(audit, text, out);
            case JSON -> out -> AuditReport.writeJson(audit, out);
            case SARIF, HTML, JUNIT -> of(audit.report(), text, sources, part.isEmpty() ? "audit" : "audit/" + part);
        };
    }
}
