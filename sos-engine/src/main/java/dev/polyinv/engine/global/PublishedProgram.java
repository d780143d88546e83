package dev.polyinv.engine.global;

import dev.polyinv.engine.global.Combination.Use;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sos.Identity;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity.Piece;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transitions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One step of the paper's hierarchy. A system with several locations gets one polynomial p for each. */
public final class PublishedProgram {
    /** Why a system has no published program. */
    public static final String NOT_POLYNOMIAL =
            "the published program needs updates that are defined for all real states";

    /** No polynomial fits sine or its kin on all of ℝ, so such a value is a variable of its own. */
    private static final Detail DETAIL = new Detail(0, Detail.STANDARD.cases());

    private final int degree;
    private final List<Axis> axes;
    private final Box everywhere;
    private final List<PolynomialTemplate> templates = new ArrayList<>();
    private final List<Identity> identities = new ArrayList<>();
    private int unknowns = Combination.BOUND + 1;

    private PublishedProgram(Pps system, Task task, int degree) {
        this.degree = degree;
        this.axes = IntStream.range(0, system.dimension())
                .mapToObj(k -> task.seen().modelled().boxes().values().stream()
                        .map(box -> box.side(k))
                        .reduce(Interval::hull)
                        .filter(seen -> !task.seen().diverges())
                        .orElse(Interval.ZERO))
                .map(Axis::suiting)
                .toList();
        this.everywhere = Box.of(system.dimension(), k -> ConstraintDomain.everywhere(axes.get(k)));
        system.locations().forEach(location -> {
            List<Axis> own = location.live().stream().map(axes::get).toList();
            templates.add(PolynomialTemplate.of(location.live(), own, degree, unknowns));
            unknowns += templates.get(templates.size() - 1).monomials().size();
        });
    }

    /** The program whose p has this even degree, or nothing if some update is no polynomial on all of ℝⁿ. */
    public static Optional<PublishedProgram> of(Pps system, Task task, int degree) {
        PublishedProgram program = new PublishedProgram(system, task, degree);
        for (Branch branch : system.branches()) {
            for (Transition step : Transitions.of(branch, program.everywhere, Arithmetic.REAL, DETAIL)) {
                if (!program.templates.get(branch.to()).variables().stream()
                        .allMatch(k -> step.updates().get(k).isFinite())) {
                    return Optional.empty();
                }
                program.requireDecrease(step);
            }
        }
        for (Property.Site site : task.property().sites()) {
            objective(task.property(), site).forEach(piece -> program.requireBound(site.location(), piece));
        }
        return Optional.of(program);
    }

    /** κ: the quantity to bound, the amount by which a clause fails, or the squared norm. */
    private static List<Piece> objective(Property property, Property.Site site) {
        return switch (property.kind()) {
            case BOUND, ERROR -> property.objective().orElseThrow().pieces();
            case HOLDS, AVOID, SETTLES, SAFE ->
                site.condition().clauses().stream()
                        .map(PublishedProgram::excess)
                        .toList();
            case BOUNDED ->
                List.of(new Piece(
                        List.of(),
                        site.finite().stream()
                                .map(k -> Polynomial.variable(k).pow(2))
                                .reduce(Polynomial.ZERO, Polynomial::plus)));
        };
    }

    /** The first alternative's excess, wherever the others fail. */
    private static Piece excess(Clause clause) {
        return new Piece(
                clause.alternatives().stream().skip(1).map(Inequality::negate).toList(),
                clause.alternatives().stream()
                        .findFirst()
                        .map(Inequality::excess)
                        .orElse(Polynomial.ONE));
    }

    /** p − p∘T ≥ 0 on a branch, or −p ≥ 0 on the initial set. */
    private void requireDecrease(Transition step) {
        Branch branch = step.branch();
        List<Use> uses = new ArrayList<>();
        uses.add(use(-1, branch.to(), k -> step.updates().get(k).value()));
        if (!branch.isEntry()) {
            uses.add(use(1, branch.from(), Polynomial::variable));
        }
        require(Polynomial.ZERO, 0, uses, step.hypotheses(), step.domain());
    }

    /** w + p − κ ≥ 0. */
    private void requireBound(int location, Piece piece) {
        List<Polynomial> hypotheses =
                piece.guards().stream().map(guard -> guard.excess().negate()).toList();
        require(piece.value().negate(), 1, List.of(use(1, location, Polynomial::variable)), hypotheses, everywhere);
    }

    private Use use(double factor, int location, IntFunction<Polynomial> state) {
        return new Use(factor, templates.get(location), templates.get(location).arguments(state));
    }

    private void require(Polynomial given, double boundFactor, List<Use> uses, List<Polynomial> hypotheses, Box sides) {
        List<Polynomial> read = Stream.concat(Stream.of(given), uses.stream().flatMap(use -> use.arguments().stream()))
                .toList();
        ConstraintDomain domain = new ConstraintDomain(read, hypotheses, sides, axes);
        List<Use> scaled = uses.stream()
                .map(use -> new Use(
                        use.factor(),
                        use.template(),
                        use.arguments().stream().map(domain::scaled).toList()))
                .toList();
        Combination function = new Combination(domain.scaled(given), boundFactor, scaled);
        identities.add(domain.nonNegative(function, function.degree(degree)));
    }

    public SosProgram toSos() {
        double[] objective = new double[unknowns];
        objective[Combination.BOUND] = 1;
        return SosProgram.minimise(objective, identities);
    }

    /** The polynomial p of each location. */
    List<Polynomial> invariants(SosSolution solution) {
        return templates.stream()
                .map(template -> template.solved(solution.unknowns()::get))
                .toList();
    }
}
