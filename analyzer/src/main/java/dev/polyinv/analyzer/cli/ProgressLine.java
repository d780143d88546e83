package dev.polyinv.analyzer.cli;

import com.google.common.base.Ascii;
import com.google.common.base.Stopwatch;
import com.google.common.base.Strings;
import dev.polyinv.analyzer.report.Figures;
import dev.polyinv.analyzer.report.Printable;
import java.util.Timer;
import java.util.TimerTask;

/** One line on a terminal that says what is being done. With {@code --verbose} it is a log, wherever it goes. */
final class ProgressLine implements AutoCloseable {
    /** A run that ends sooner shows no line at all. */
    private static final long REFRESH_MILLISECONDS = 500;

    /** A line that wrapped couldn't be erased. */
    private static final int WIDTH = 79;

    private static final int BAR_WIDTH = 20;

    private static final String ERASE = "\r\033[K";

    private final Terminal terminal;
    private final boolean verbose;
    private final Stopwatch stopwatch = Stopwatch.createStarted();
    private final Timer timer = new Timer("progress", true);
    private String status = "reading the input";
    private String bar = "";
    private double reached;
    private boolean drawn;
    private boolean closed;

    ProgressLine(Terminal terminal, boolean verbose) {
        this.terminal = terminal;
        this.verbose = verbose;
    }

    ProgressLine start() {
        if (terminal.live() && !verbose) {
            TimerTask redraw = new TimerTask() {
                @Override
                public void run() {
                    draw();
                }
            };
            timer.schedule(redraw, REFRESH_MILLISECONDS, REFRESH_MILLISECONDS);
        }
        return this;
    }

    synchronized void show(String text) {
        status = Printable.line(text);
        if (verbose) {
            terminal.err().println(Figures.seconds(stopwatch.elapsed()) + "  " + status);
        }
    }

    /** Shows a bar that is filled to this share, unless it has been further. */
    synchronized void advance(double share) {
        reached = Math.max(reached, share);
        String filled = "#".repeat((int) (reached * BAR_WIDTH));
        bar = "[" + Strings.padEnd(filled, BAR_WIDTH, '-') + "] " + (int) (100 * reached) + "%  ";
    }

    /** Prints a line above this one, which is no part of the results. */
    synchronized void remark(String line) {
        boolean wasDrawn = drawn;
        erase();
        terminal.err().println(line);
        if (wasDrawn) {
            draw();
        }
    }

    /** Prints results without mixing them into the line. */
    synchronized void print(String results) {
        erase();
        terminal.out().print(results);
        terminal.out().flush();
    }

    private synchronized void draw() {
        if (!closed) {
            terminal.err()
                    .print(ERASE
                            + Ascii.truncate(bar + stopwatch.elapsed().toSeconds() + " s  " + status, WIDTH, "..."));
            terminal.err().flush();
            drawn = true;
        }
    }

    private void erase() {
        if (drawn) {
            terminal.err().print(ERASE);
            terminal.err().flush();
            drawn = false;
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        timer.cancel();
        erase();
    }
}
