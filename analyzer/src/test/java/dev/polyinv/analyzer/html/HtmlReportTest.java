package dev.polyinv.analyzer.html;

import static dev.polyinv.model.NumberType.DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.analyzer.Evidence;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.Observed;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.report.Sources;
import dev.polyinv.engine.Engine;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Verdict;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogType;

/** Opens reports in a real browser. */
class HtmlReportTest {
    private static final String MARKUP = "</script><img src=x>\"'&amp;{{x}}";

    @TempDir
    static Path folder;

    private static ChromeDriver browser;

    @BeforeAll
    static void startBrowser() {
        browser = Browser.start(folder.resolve("profile")).orElse(null);
        if (browser == null) {
            assertFalse(Boolean.getBoolean("browser.required"), "chromium and chromedriver must be on the PATH");
            System.err.println("The HTML report isn't tested: chromium and chromedriver must be on the PATH.");
        }
        assumeTrue(browser != null, "chromium and chromedriver must be on the PATH");
        browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(30));
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @AfterEach
    void pageRaisedNoErrorAndLoadedNothing() {
        assertEquals(List.of(), browser.manage().logs().get(LogType.BROWSER).getAll());
        assertEquals(0L, browser.executeScript("return performance.getEntriesByType('resource').length"));
    }

    /** Each variable starts within 1 of the centre, and its distance from there is multiplied by the factor. */
    private static Pps scaling(double factor, double centre, String... names) {
        return new PpsBuilder(DOUBLE, names)
                .start(p -> List.of(names).forEach(name -> p.set(name, p.input(name, centre - 1, centre + 1))))
                .loop(p -> List.of(names)
                        .forEach(name -> p.set(name, p.get(name).times(factor).plus(centre * (1 - factor)))))
                .build();
    }

    private static Property inBall(int dimension, double centre, double radiusSquared) {
        Polynomial norm = Polynomial.ZERO;
        for (int k = 0; k < dimension; k++) {
            norm = norm.plus(Polynomial.variable(k).plus(-centre).pow(2));
        }
        return Property.holds(0, Condition.of(Inequality.atMost(norm, radiusSquared)));
    }

    private static void open(Pps system, Property property, String text, int width) throws IOException {
        Verdict verdict =
                Engine.analyse(system, property, List.of(), Settings.DEFAULT, Work.unlimited(), Progress.SILENT);
        Outcome outcome = verdict instanceof Verdict.Proved p
                ? new Outcome.Proved(
                        p.proof().bound(), p.proof().ranges(), Map.of(), p.prover(), p.degree(), p.invariant(), false)
                : new Outcome.Violated(((Verdict.Violated) verdict).counterexample(), List.of(text));
        PropertyResult result = new PropertyResult(
                property.kind(),
                text,
                2,
                Arithmetic.JVM,
                outcome,
                new Observed(OptionalDouble.empty(), Map.of()),
                List.of(text),
                List.of(),
                Duration.ZERO,
                Optional.of(new Evidence(system, property, verdict)));
        show(result, text, width);
        find("figure > svg").isDisplayed();
    }

    private static void show(PropertyResult result, String text, int width) throws IOException {
        Files.writeString(folder.resolve("Demo.java"), "void run() {\n  // " + text + "\n}\n");
        MethodResult method = new MethodResult("Demo#" + text, Optional.of("Demo.java"), 2, List.of(result, result));
        Path page = Files.createTempFile(folder, "report", ".html");
        try (Writer out = Files.newBufferedWriter(page)) {
            Report report = new Report(List.of(method), List.of(text), List.of(), Duration.ZERO);
            HtmlReport.write(report, new Sources(List.of(folder), folder, folder), out);
        }
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 2000, "deviceScaleFactor", 1, "mobile", false));
        browser.get(page.toUri().toString());
    }

    private static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    /** The width of what is drawn in this style, in units of half the initial set's width. */
    private static double widthOf(String style) {
        String script = "const width = s => document.querySelector('figure > svg .' + s).getBBox().width;"
                + "return 2 * width(arguments[0]) / width('initial')";
        return ((Number) browser.executeScript(script, style)).doubleValue();
    }

    @Test
    void drawsSetsToScaleEvenFarFromTheOrigin() throws IOException {
        open(scaling(0.5, 1e9, "x", "y"), inBall(2, 1e9, 2.25), "in a disc", 1200);
        assertEquals(2, widthOf("invariant"), 0.02);
        // The disc holds the square, so within the frame only the corners are outside it.
        String forbids = "const area = document.querySelector('figure > svg .forbidden');"
                + "const square = document.querySelector('figure > svg .initial').getBBox();"
                + "return area.isPointInFill(new DOMPoint(square.x + square.width * (1 + arguments[0]) / 2,"
                + " square.y + square.height * (1 + arguments[0]) / 2))";
        assertEquals(false, browser.executeScript(forbids, 1.05));
        assertEquals(true, browser.executeScript(forbids, 1.07));
        assertEquals("proved", find("h3 .badge").getText());
    }

    @Test
    void letsTheReaderPickThePairAndSaysHowTheRestIsHidden() throws IOException {
        open(scaling(0.5, 0, "x", "y", "z"), inBall(3, 0, 3.1), "in a ball", 1200);
        assertTrue(find("figcaption").getText().contains("Projection along z."));
        find("select[name=up] option[value='2']").click();
        assertEquals("z against x", find("figure > svg").getDomAttribute("aria-label"));
        find("select[name=view] option[value='1']").click();
        assertTrue(find("figcaption").getText().contains("Slice at y = "));
    }

    @Test
    void plotsOneVariableOverTime() throws IOException {
        open(scaling(0.9, 0, "x"), inBall(1, 0, 1.21), "in a band", 1200);
        assertEquals("x against step", find("figure > svg").getDomAttribute("aria-label"));
        assertTrue(widthOf("invariant") > 100, "the invariant is a band over all steps, and the start is at step 0");
    }

    @Test
    void plotsAnOverflowOverTimeOnALogarithmicAxis() throws IOException {
        open(scaling(-1.01, 0, "x", "y"), Property.bounded(0, List.of(0, 1)), "", 1200);
        assertTrue(find("figure > svg").getText().contains("(logarithmic)"));
        assertTrue(find("figcaption").getText().contains("no longer finite"));
        assertFalse(find("figure > svg .counterexample").getDomAttribute("d").contains("NaN"));
    }

    @Test
    void keepsUsersTextAsTextAndFitsANarrowScreen() throws IOException {
        String text = MARKUP + "x".repeat(200);
        open(scaling(0.5, 0, MARKUP, "y"), inBall(2, 0, 1), text, 340);
        assertEquals(0L, browser.executeScript("return document.images.length"));
        assertEquals(text, find("h3 code").getText());
        assertTrue(find("figure > svg").getText().contains(MARKUP));
        assertTrue(find(".source").getText().contains(MARKUP));
        String fits = "return document.documentElement.scrollWidth <= document.documentElement.clientWidth"
                + " && [...document.querySelectorAll('section')].every(s => s.scrollWidth <= s.clientWidth)";
        assertEquals(true, browser.executeScript(fits));
    }

    @Test
    void drawsRunsInsideTheEnvelopeAndMarksTheSettlingStep() throws IOException {
        // 0.5^7 is the first power below 0.01.
        Condition near = Condition.between(-0.01, Polynomial.variable(0), 0.01);
        Property settles = new Property(
                        Property.Kind.SETTLES, Property.holds(0, near).sites(), Optional.empty())
                .with(new Timing(Horizon.FOREVER, ImmutableSortedSet.of(0)));
        open(scaling(0.5, 0, "x"), settles, "abs(x) <= 0.01", 1200);
        assertEquals("abs(x) <= 0.01 from step 7 on", find("h3 code").getText());
        assertTrue(find(".envelope svg").getText().contains("settled by step 7"));
        String inside = "const band = document.querySelector('.envelope > svg .invariant');"
                + "const runs = [...document.querySelector('.envelope > svg').querySelectorAll('.run')];"
                + "const points = runs.flatMap(run => run.getAttribute('d').slice(1).split('L')).map(text => new DOMPoint(...text.split(',')));"
                + "return points.length > 20 && points.every(point => band.isPointInFill(point) || band.isPointInStroke(point))";
        assertEquals(true, browser.executeScript(inside));
    }

    @Test
    void drawsEachLinesShareOfARoundingError() throws IOException {
        Outcome proved = new Outcome.Proved(
                OptionalDouble.of(0.25),
                Map.of(),
                Map.of(),
                "error",
                OptionalInt.empty(),
                "",
                false,
                List.of(new Outcome.Contribution(2, 0.75), new Outcome.Contribution(1, 0.25)));
        show(
                new PropertyResult(
                        Property.Kind.ERROR,
                        "y",
                        2,
                        Arithmetic.JVM,
                        proved,
                        new Observed(OptionalDouble.empty(), Map.of()),
                        List.of(),
                        List.of(),
                        Duration.ZERO,
                        Optional.empty()),
                MARKUP,
                1200);
        assertEquals("rounding error of y <= 0.25", find("h3 code").getText());
        assertEquals(
                0.75, (double) find(".bar").getSize().width / find(".track").getSize().width, 0.01);
        assertEquals("// " + MARKUP, find(".shares code").getText());
    }

    @Test
    void followsTheReadersColourScheme() throws IOException {
        open(scaling(0.5, 0, "x"), inBall(1, 0, 2), "in a band", 800);
        assertNotEquals(backgroundIn("dark"), backgroundIn("light"));
    }

    private static String backgroundIn(String scheme) {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
        return find("body").getCssValue("background-color");
    }
}
