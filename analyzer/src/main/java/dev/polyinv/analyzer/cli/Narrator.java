package dev.polyinv.analyzer.cli;

import dev.polyinv.analyzer.Listener;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.report.TextReport;
import java.util.concurrent.atomic.AtomicInteger;

/** Feeds the progress line, and prints each method's text as soon as it is known. */
final class Narrator implements Listener {
    private final ProgressLine progress;
    private final TextReport text;
    private final boolean prints;
    private final AtomicInteger done = new AtomicInteger();
    private volatile int total;

    Narrator(ProgressLine progress, TextReport text, boolean prints) {
        this.progress = progress;
        this.text = text;
        this.prints = prints;
    }

    @Override
    public void started(int methods) {
        total = methods;
    }

    @Override
    public void working(String method, String activity) {
        String shortName = method.replaceFirst("\\(.*", "").replaceFirst(".*\\.", "");
        progress.show("[" + done + "/" + total + "] " + shortName + ": " + activity);
    }

    @Override
    public void finished(MethodResult result) {
        done.incrementAndGet();
        if (prints) {
            progress.print(text.method(result));
        }
    }
}
