package dev.polyinv.analyzer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import dev.polyinv.analyzer.report.Printable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Help.Ansi;

/**
 * Where a command prints. Results go to {@code out}, and everything else to {@code err}.
 *
 * @param colour whether {@code out} shows colours
 * @param live whether {@code err} is a screen, on which a line can be redrawn
 */
record Terminal(PrintWriter out, PrintWriter err, boolean colour, boolean live) {
    /** Java can't tell whether standard error is a terminal, so the launcher says. */
    private static final String LIVE_PROPERTY = "polyinv.terminal";

    static Terminal system() {
        boolean colour = Ansi.AUTO.enabled();
        String live = System.getProperty(LIVE_PROPERTY, Boolean.toString(colour));
        return new Terminal(
                new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8),
                new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                colour,
                Boolean.parseBoolean(live));
    }

    void error(String message) {
        print("polyinv: ", message);
    }

    void warning(String message) {
        print("polyinv: warning: ", message);
    }

    void trace(Throwable fault) {
        Printable.lines(Throwables.getStackTraceAsString(fault)).forEach(err::println);
    }

    void remark(List<String> warnings, List<String> errors) {
        out.flush();
        warnings.forEach(this::warning);
        errors.forEach(this::error);
    }

    private void print(String prefix, String message) {
        err.println(prefix + String.join(System.lineSeparator() + "  ", Printable.lines(message)));
    }
}
