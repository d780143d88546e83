package dev.polyinv.analyzer.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.MustacheException;
import com.google.common.base.Throwables;
import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.report.Sources;
import java.io.IOException;
import java.io.StringReader;
import java.io.Writer;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** The report as a web page. It has plots and systems only if the analyzer was asked to keep its evidence. */
public final class HtmlReport {
    private HtmlReport() {}

    /** The writer must encode UTF-8. */
    public static void write(Report report, Sources sources, Writer out) throws IOException {
        String script = resource("geometry.js") + resource("plot.js");
        // The page's security policy lets this script run, and no other.
        String scriptHash = Base64.getEncoder()
                .encodeToString(Hashing.sha256().hashString(script, UTF_8).asBytes());
        Map<String, String> assets =
                Map.of("style", resource("report.css"), "script", script, "scriptHash", scriptHash);
        try {
            new DefaultMustacheFactory()
                    .compile(new StringReader(resource("report.mustache")), "report")
                    .execute(
                            out,
                            List.<Object>of(assets, Page.of(report, sources)).toArray());
        } catch (MustacheException e) {
            Throwables.throwIfInstanceOf(Throwables.getRootCause(e), IOException.class);
            throw e;
        }
    }

    /** With line ends as a browser reads them, since it hashes the script after that. */
    private static String resource(String name) throws IOException {
        return Resources.toString(Resources.getResource(HtmlReport.class, name), UTF_8)
                .replace("\r\n", "\n");
    }
}
