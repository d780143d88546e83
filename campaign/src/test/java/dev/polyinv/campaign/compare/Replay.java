package dev.polyinv.campaign.compare;

import static java.util.stream.Collectors.toCollection;

import com.google.common.collect.ImmutableSetMultimap;
import dev.polyinv.campaign.compare.Disagreement.Kind;
import dev.polyinv.campaign.compare.Step.Point;
import dev.polyinv.campaign.generate.Program;
import dev.polyinv.campaign.run.Observation;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Follows real runs through the extracted system, and demands the same bits at each observation. It knows the system
 * only by its templates, which are the watched names, so it keeps every point that agrees with the run so far.
 */
public final class Replay {
    /** With more ways than this to explain one observation, the run is given up. */
    private static final int MAX_STEPS = 2000;

    private static final Point START = new Point(Branch.ENTRY, List.of());

    private final Program program;
    private final Extracted extracted;
    private final Set<Step> taken = new LinkedHashSet<>();
    private final Set<Point> reached = new LinkedHashSet<>(List.of(START));
    private final IdentityHashMap<Branch, Stepper> steppers = new IdentityHashMap<>();
    private long exact;
    private long vague;

    public Replay(Program program, Extracted extracted) {
        this.program = program;
        this.extracted = extracted;
    }

    public void follow(List<Observation> trace) throws Disagreement {
        Set<Point> points = Set.of(START);
        boolean forced = true;
        for (int time = 0; time < trace.size(); time++) {
            Observation seen = trace.get(time);
            List<Step> steps = stepsFrom(points, seen);
            if (points.stream().anyMatch(this::isDeadEnd)) {
                steps.addAll(entrySteps(trace.subList(0, time + 1)));
            }
            if (steps.size() > MAX_STEPS) {
                vague += trace.size() - time;
                return;
            }
            steps.stream()
                    .filter(step -> step.isKnown() && reached.contains(step.from()))
                    .forEachOrdered(step -> reached.add(step.to()));
            List<Step> matching =
                    steps.stream().filter(step -> agrees(step.to(), seen)).toList();
            // A system may leave out a step that changes nothing, such as a call with an empty buffer.
            Set<Point> next = points.stream()
                    .filter(point -> point.location() != Branch.ENTRY && agrees(point, seen))
                    .collect(toCollection(LinkedHashSet::new));
            forced &= next.isEmpty();
            matching.forEach(step -> next.add(step.to()));
            if (next.isEmpty()) {
                throw disagreement(Kind.MISSING_STEP, time, seen, steps);
            }
            List<Step> wrong = steps.stream()
                    .filter(step -> step.forced() && !step.branch().isEntry() && !agrees(step.to(), seen))
                    .toList();
            if (forced && program.stepsPerProbe() == 1 && !wrong.isEmpty()) {
                throw disagreement(Kind.SPURIOUS_STEP, time, seen, wrong);
            }
            points = next;
            forced &= points.size() == 1 && points.iterator().next().isKnown();
            count(matching);
        }
    }

    /** The observations that were matched bit for bit. */
    public long exact() {
        return exact;
    }

    /** The observations that the system allows, but only through values that it doesn't model. */
    public long vague() {
        return vague;
    }

    /** The distinct steps of the system that were matched with no unknown value. */
    List<Step> taken() {
        return List.copyOf(taken);
    }

    /** The states that the system surely reaches. One that follows a guard on an unknown value may be impossible. */
    List<Point> reached() {
        return reached.stream().filter(point -> !point.equals(START)).toList();
    }

    private void count(List<Step> matching) {
        List<Step> known = matching.stream().filter(Step::isKnown).toList();
        taken.addAll(known);
        if (known.isEmpty() && !matching.isEmpty()) {
            vague++;
        } else {
            exact++;
        }
    }

    /** The last steps of all ways to go on from these points for as long as one observation may take. */
    private List<Step> stepsFrom(Set<Point> points, Observation seen) {
        List<Step> steps = new ArrayList<>();
        List<Point> sources = List.copyOf(points);
        Set<Point> visited = new HashSet<>(points);
        int depth = seen.call().equals("<init>") ? 1 : program.stepsPerProbe();
        for (int i = 0; i < depth && steps.size() <= MAX_STEPS; i++) {
            List<Step> next = sources.stream()
                    .flatMap(point -> extracted.system().from(point.location()).stream()
                            .filter(branch -> belongsTo(branch, seen.call()))
                            .flatMap(branch -> stepper(branch).all(point, seen.inputs()).stream()))
                    .limit(MAX_STEPS + 1)
                    .toList();
            steps.addAll(next);
            sources = next.stream().map(Step::to).filter(visited::add).toList();
        }
        return steps;
    }

    private Stepper stepper(Branch branch) {
        return steppers.computeIfAbsent(branch, Stepper::new);
    }

    private boolean isDeadEnd(Point point) {
        return extracted.system().from(point.location()).isEmpty();
    }

    /** The head of a loop that is only passed is a dead end. Each visit to it, and to the next loop, is an entry. */
    private List<Step> entrySteps(List<Observation> soFar) {
        ImmutableSetMultimap.Builder<String, Double> inputs = ImmutableSetMultimap.builder();
        soFar.forEach(each -> inputs.putAll(each.inputs()));
        return extracted.system().from(Branch.ENTRY).stream()
                .flatMap(branch -> stepper(branch).all(START, inputs.build()).stream())
                .limit(MAX_STEPS + 1)
                .toList();
    }

    private static boolean belongsTo(Branch branch, String call) {
        return branch.isEntry()
                || branch.label().isEmpty()
                || call.isEmpty()
                || branch.label().startsWith(call + "(");
    }

    /** Where there is no result to observe, the property need not be demanded. */
    private boolean agrees(Point point, Observation seen) {
        boolean complete = seen.values().length() == program.watched().size();
        boolean atSite = extracted.property().sites().stream().anyMatch(site -> site.location() == point.location());
        return atSite
                ? IntStream.range(0, seen.values().length())
                        .allMatch(k -> mayBe(k, point, seen.values().get(k)))
                : !complete;
    }

    private boolean mayBe(int watched, Point point, double real) {
        Polynomial template = extracted.templates().get(watched).pieces().get(0).value();
        if (template.isConstant()) {
            return template.constantTerm().approximate() == real;
        }
        Double modelled = point.state().get(template.variables().first());
        return modelled == null || modelled.equals(real);
    }

    private Disagreement disagreement(Kind kind, int time, Observation seen, List<Step> steps) {
        List<String> ways = steps.stream()
                .limit(4)
                .map(step -> step.from() + " -> " + step.to())
                .toList();
        return new Disagreement(
                kind,
                "at time %d the JVM has %s = %s after %s %s; the system over %s has %s"
                        .formatted(
                                time,
                                program.watched(),
                                seen.values(),
                                seen.call(),
                                seen.inputs(),
                                extracted.system().variables().stream()
                                        .map(each -> each.name())
                                        .toList(),
                                ways));
    }
}
