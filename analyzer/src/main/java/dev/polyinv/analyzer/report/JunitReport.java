package dev.polyinv.analyzer.report;

import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Duration;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** JUnit XML, in the form that Surefire writes. Each property is a test case, which passes only if it is proved. */
public final class JunitReport {
    private final XMLStreamWriter xml;

    private JunitReport(XMLStreamWriter xml) {
        this.xml = xml;
    }

    public static void write(Report report, Writer out) throws IOException {
        try {
            new JunitReport(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out)).suite(report);
        } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void suite(Report report) throws XMLStreamException {
        long crashes = report.properties().filter(JunitReport::crashed).count();
        long properties = report.properties().count();
        xml.writeStartDocument("UTF-8", "1.0");
        start(0, "testsuite");
        xml.writeAttribute("name", "polyinv");
        xml.writeAttribute("tests", Long.toString(properties + report.errors().size()));
        xml.writeAttribute("failures", Long.toString(properties - report.count(Status.PROVED) - crashes));
        xml.writeAttribute("errors", Long.toString(crashes + report.errors().size()));
        xml.writeAttribute("skipped", "0");
        xml.writeAttribute("time", seconds(report.time()));
        for (MethodResult method : report.methods()) {
            for (PropertyResult property : method.properties()) {
                testCase(method, property);
            }
        }
        for (String error : report.errors()) {
            startCase("polyinv", error, Duration.ZERO);
            problem("error", "unreadable", error);
            xml.writeEndElement();
            end(1);
        }
        end(0);
        xml.writeCharacters("\n");
        xml.flush();
    }

    private void testCase(MethodResult method, PropertyResult property) throws XMLStreamException {
        String[] parts = method.name().split("#", 2);
        startCase(parts[0], (parts.length > 1 ? parts[1] + ": " : "") + property.title(), property.time());
        String verdict = property.status() + ": " + TextReport.claim(property);
        if (property.status() == Status.PROVED) {
            start(2, "system-out");
        } else {
            problem(crashed(property) ? "error" : "failure", property.status().toString(), verdict);
        }
        xml.writeCharacters(TextReport.heading(method.name(), method.file(), property.line()) + "\n" + verdict + "\n"
                + String.join("\n", TextReport.PLAIN.details(property)));
        xml.writeEndElement();
        end(1);
    }

    private void startCase(String className, String name, Duration time) throws XMLStreamException {
        start(1, "testcase");
        xml.writeAttribute("classname", Printable.line(className));
        xml.writeAttribute("name", Printable.line(name));
        xml.writeAttribute("time", seconds(time));
    }

    private void problem(String element, String type, String message) throws XMLStreamException {
        start(2, element);
        xml.writeAttribute("type", type);
        xml.writeAttribute("message", Printable.line(message));
    }

    private void start(int depth, String element) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth));
        xml.writeStartElement(element);
    }

    private void end(int depth) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth));
        xml.writeEndElement();
    }

    private static boolean crashed(PropertyResult property) {
        return property.outcome() instanceof Outcome.Crashed;
    }

    private static String seconds(Duration time) {
        return BigDecimal.valueOf(time.toMillis(), 3).toPlainString();
    }
}
