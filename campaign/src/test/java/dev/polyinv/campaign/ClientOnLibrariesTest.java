package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.Audits.Finding;
import dev.polyinv.campaign.client.Classes;
import dev.polyinv.campaign.client.Client;
import dev.polyinv.campaign.client.LibraryChecks;
import dev.polyinv.campaign.client.Target;
import dev.polyinv.property.Horizon;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The most general client, on code that no generator wrote. */
@ExtendWith(Counts.Resolver.class)
class ClientOnLibrariesTest {
    /** A jar, by a class in it, and those of its packages that only compute. */
    private record Library(String name, String marker, String packages) {}

    private static final List<Library> LIBRARIES = List.of(
            new Library("Commons Math", "org.apache.commons.math3.util.FastMath", "org/apache/commons/math3/"),
            new Library(
                    "Commons Lang", "org.apache.commons.lang3.Range", "org/apache/commons/lang3/(mutable|math|text)/"),
            new Library("Guava", "com.google.common.math.Stats", "com/google/common/(math|collect|primitives)/"),
            new Library(
                    "libGDX", "com.badlogic.gdx.math.Vector2", "com/badlogic/gdx/(math|utils|scenes/scene2d/actions)/"),
            new Library("JOML", "org.joml.Vector2d", "org/joml/"),
            new Library("JTS", "org.locationtech.jts.geom.Envelope", "org/locationtech/jts/(?!io/)"),
            new Library("HdrHistogram", "org.HdrHistogram.Histogram", "org/HdrHistogram/"),
            new Library("Metrics", "com.codahale.metrics.EWMA", "com/codahale/metrics/"),
            new Library("JSci", "JSci.maths.Complex", "JSci/(maths|physics)/"),
            new Library("RoaringBitmap", "org.roaringbitmap.ArrayContainer", "org/roaringbitmap/"),
            new Library("ojAlgo", "org.ojalgo.OjAlgoUtils", "org/ojalgo/(random|function|scalar|series)/"),
            new Library("Minim", "ddf.minim.UGen", "ddf/minim/(ugens|effects|analysis|signals)/"),
            new Library("iirj", "uk.me.berndporr.iirj.Biquad", "uk/me/berndporr/iirj/"));

    /** Of one jar. The sets hold names of classes. */
    private record Tally(Set<String> asked, Set<String> proved, Set<String> exercised, List<String> faults) {
        Tally() {
            this(new HashSet<>(), new HashSet<>(), new HashSet<>(), new ArrayList<>());
        }
    }

    @Test
    void noClientBreaksAProofOfARealClass(Counts counts) {
        String row = "%-14s%9s%9s%10s%8s%n";
        System.out.printf(row, "jar", "classes", "proved", "exercised", "faults");
        List<Library> chosen = LIBRARIES.stream()
                .filter(library -> library.name().matches(Size.JARS))
                .toList();
        List<Tally> tallies = Cores.map(chosen, library -> {
            Tally tally = audit(library, counts);
            System.out.printf(
                    row,
                    library.name(),
                    tally.asked().size(),
                    tally.proved().size(),
                    tally.exercised().size(),
                    tally.faults().size());
            tally.faults().forEach(System.out::println);
            return tally;
        });

        List<String> faults =
                tallies.stream().flatMap(tally -> tally.faults().stream()).toList();
        assertTrue(faults.isEmpty(), () -> String.join("\n", faults));
        int asked = tallies.stream().mapToInt(tally -> tally.asked().size()).sum();
        int exercised =
                tallies.stream().mapToInt(tally -> tally.exercised().size()).sum();
        assertTrue(exercised >= 0.25 * asked, exercised + " of " + asked + " classes proved and exercised");
    }

    @Test
    void noClientBreaksAProofOfATestProgram(Counts counts) throws Exception {
        Path programs = holding("expect.Expect");
        List<Path> libraries = List.of(
                holding("uk.me.berndporr.iirj.Biquad"),
                holding("org.apache.commons.math3.util.FastMath"),
                holding("ddf.minim.UGen"),
                holding("com.codahale.metrics.EWMA"));
        int shards = Size.PROGRAM_SHARDS;
        Report report = Analyzer.of(List.of(programs))
                .classpath(libraries)
                .shard(1 + Math.floorMod(Size.SEED, shards), shards)
                .timeout(Size.CLIENT_TIMEOUT)
                .check();
        List<Path> all = new ArrayList<>(libraries);
        all.add(programs);
        Tally tally = new Tally();
        try (Classes classes = new Classes(all)) {
            for (MethodResult method : report.methods()) {
                // Some programs are there to break this assumption, which the client can't keep to.
                if (method.properties().stream()
                        .flatMap(property -> property.assumptions().stream())
                        .noneMatch(sentence -> sentence.contains("with no object that unmodelled code"))) {
                    audit(method, method.name(), List.of(), classes, tally, counts);
                }
            }
        }

        String summary = "%d test programs, %d proved, %d exercised"
                .formatted(
                        tally.asked().size(),
                        tally.proved().size(),
                        tally.exercised().size());
        System.out.println(summary);
        assertTrue(tally.faults().isEmpty(), () -> String.join("\n", tally.faults()));
        assertTrue(tally.exercised().size() >= Math.max(1, tally.proved().size() / 2), summary);
    }

    private static Tally audit(Library library, Counts counts) throws Exception {
        Path jar = holding(library.marker());
        Tally tally = new Tally();
        try (Classes classes = new Classes(List.of(jar))) {
            List<List<Check>> candidates =
                    new ArrayList<>(LibraryChecks.of(jar, library.packages(), classes, Size.METHODS));
            Collections.shuffle(candidates, new Random(Size.SEED));
            List<Check> checks = candidates.stream()
                    .limit(Size.CLASSES)
                    .flatMap(List::stream)
                    .toList();
            List<MethodResult> methods = analyse(jar, checks);
            for (int k = 0; k < checks.size(); k++) {
                String name = methods.get(k).name();
                audit(methods.get(k), name.replaceAll("#.*", ""), checks.get(k).assumptions(), classes, tally, counts);
            }
        }
        return tally;
    }

    /** One result for each check, in their order. */
    private static List<MethodResult> analyse(Path jar, List<Check> checks) throws InputException {
        if (checks.isEmpty()) {
            return List.of();
        }
        List<MethodResult> methods = Analyzer.of(List.of(jar))
                .select(checks)
                .jobs(1)
                .timeout(Size.CLIENT_TIMEOUT)
                .check()
                .methods();
        assertTrue(methods.size() == checks.size(), jar + ": a check must pick one method");
        return methods;
    }

    private static void audit(
            MethodResult method,
            String countedAs,
            List<String> assumptions,
            Classes classes,
            Tally tally,
            Counts counts) {
        tally.asked().add(countedAs);
        Optional<Target> target = Target.named(method.name(), classes, assumptions);
        for (PropertyResult property : method.properties()) {
            if (property.status() == Status.PROVED) {
                tally.proved().add(countedAs);
            }
            // The client counts no steps. HorizonsTest does.
            if (target.isPresent()
                    && property.horizon().equals(Horizon.FOREVER)
                    && !Client.restsOnCalls(property.assumptions())) {
                Finding finding = Audits.audit(property, classes, target.get(), Size.SEED, counts);
                finding.fault().ifPresent(fault -> tally.faults().add(method.name() + ": " + fault));
                if (finding.exercised()) {
                    tally.exercised().add(countedAs);
                }
            }
        }
    }

    private static Path holding(String className) throws IOException {
        try {
            return Path.of(Class.forName(className, false, ClientOnLibrariesTest.class.getClassLoader())
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (ClassNotFoundException | URISyntaxException e) {
            throw new IOException(e);
        }
    }
}
