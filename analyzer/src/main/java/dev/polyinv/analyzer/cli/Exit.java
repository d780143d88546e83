package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Report;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.scan.Scanner;

/** The exit statuses. Where several apply, the highest is given. */
final class Exit {
    static final int SUCCESS = 0;
    static final int NOT_PROVED = 1;
    static final int BAD_INPUT = 2;
    static final int INTERNAL_ERROR = 3;

    private Exit() {}

    static int of(Extraction extraction) {
        if (extraction instanceof Extraction.Unsupported unsupported
                && unsupported.construct().equals(Scanner.INTERNAL_ERROR)) {
            return INTERNAL_ERROR;
        }
        return extraction instanceof Extraction.Extracted ? SUCCESS : NOT_PROVED;
    }

    static int of(Report report) {
        if (report.crashed()) {
            return INTERNAL_ERROR;
        }
        if (!report.errors().isEmpty()) {
            return BAD_INPUT;
        }
        return report.allProved() ? SUCCESS : NOT_PROVED;
    }
}
