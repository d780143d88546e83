package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.Listener;
import dev.polyinv.analyzer.report.AuditReport;

/** Feeds the progress bar of an audit, and prints a line above it for each finding. */
record AuditNarrator(ProgressLine progress) implements Listener {
    @Override
    public void working(String type, String activity) {
        progress.show(type.substring(type.lastIndexOf('.') + 1) + ": " + activity);
    }

    @Override
    public void advanced(int done, int total) {
        progress.advance((double) done / total);
    }

    @Override
    public void found(Audit.Finding finding) {
        progress.remark("found: " + AuditReport.headline(finding));
    }
}
