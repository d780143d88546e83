package dev.polyinv.check;

import com.google.common.collect.Iterables;
import dev.polyinv.bisection.Bisection;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.check.error.Bound;
import dev.polyinv.check.error.ErrorRule;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Property.Site;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.Quantity.Piece;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;

/** The only source of proofs: it checks a certificate's facts, and then that they imply the property. */
public final class Checker {
    /** A bound is refined to this share of the quantity's range, far below the 0.1% that users are promised. */
    private static final double PRECISION = 1e-6;

    /** The work of joining a region, or one of its clauses, to another. */
    private static final long HULL = 5 * Work.MICROSECOND;

    private Checker() {}

    /** Gives up once {@code outOfTime} is true. */
    public static Proof check(Pps system, Property property, Certificate certificate, BooleanSupplier outOfTime)
            throws dev.polyinv.check.Rejection {
        try {
            return check(system, property, certificate, Work.until(outOfTime));
        } catch (UnmetObligation open) {
            throw new dev.polyinv.check.Rejection(String.valueOf(open.getMessage()));
        }
    }

    public static Proof check(Pps system, Property property, Certificate certificate, Work work)
            throws UnmetObligation {
        Knowledge known = Knowledge.none(system, property.timing(), certificate.arithmetic(), work)
                .withAll(certificate.facts());
        return conclude(known, property, certificate.bound());
    }

    /**
     * Shows that at each site, in the known regions of the property's steps, the named variables are finite, and the
     * condition and bound hold. For kind {@code SETTLES} those steps start at the bound.
     */
    public static Proof conclude(Knowledge known, Property property, OptionalDouble bound) throws UnmetObligation {
        boolean settles = property.kind() == Property.Kind.SETTLES;
        UnmetObligation.unless(
                bound.isPresent() == (settles || property.objective().isPresent())
                        && bound.stream().allMatch(Double::isFinite),
                "the certificate must give a finite bound exactly if the property asks for one");
        UnmetObligation.unless(countsAlike(known, property), "the facts count other steps than the property");
        if (property.kind() == Property.Kind.ERROR) {
            Proof least = boundError(known, property);
            UnmetObligation.unless(
                    least.bound().orElseThrow() <= bound.orElseThrow(), "the facts don't imply the bound");
            return new Proof(known, property, bound, least.shares());
        }
        Horizon horizon = settles ? settled(property, bound.orElseThrow()) : property.horizon();
        for (Site site : property.sites()) {
            Optional<Cover> cover = cover(known, site, horizon);
            if (cover.isEmpty()) {
                continue;
            }
            cover.get().show(region -> require(known, region, site));
            for (Piece piece : property.objective().map(Quantity::pieces).orElse(List.of())) {
                double limit = bound.orElseThrow();
                cover.get()
                        .show(region -> UnmetObligation.unless(
                                statedBound(region, piece) <= limit
                                        || where(known, region, piece, Bisection.STANDARD_CELLS)
                                                .showsAtMost(piece.value(), limit),
                                "the facts don't imply the bound"));
            }
        }
        return new Proof(known, property, bound);
    }

    /** Proves the least bound on a rounding error that the rule finds with the last fact, which is about the exact run. */
    public static Proof boundError(Knowledge known, Property property) throws UnmetObligation {
        UnmetObligation.unless(property.kind() == Property.Kind.ERROR, "the property asks for no rounding error");
        Fact last = Iterables.getLast(known.facts(), null);
        Bound error;
        if (last instanceof ErrorFact distances) {
            error = new ErrorRule(known, property).establish(distances);
        } else if (last instanceof TwinFact ranges) {
            error = TwinRule.establish(ranges, known, property);
        } else {
            throw new UnmetObligation("the last fact doesn't speak of the exact run");
        }
        return new Proof(known, property, OptionalDouble.of(error.value()), error.shares());
    }

    private static Optional<Cover> cover(Knowledge known, Site site, Horizon horizon) {
        List<Region> regions = known.during(site.location(), horizon);
        regions.forEach(
                region -> known.work().spend(HULL * (1 + region.clauses().size())));
        return Cover.of(regions);
    }

    /** Over all steps, it makes no difference how they are counted. */
    private static boolean countsAlike(Knowledge known, Property property) {
        return !property.countsSteps()
                || known.timeline().timing().heads().equals(property.timing().heads());
    }

    private static Horizon settled(Property property, double step) throws UnmetObligation {
        Horizon all = property.horizon();
        UnmetObligation.unless(
                step == Math.rint(step) && step < NumberType.EXACT_WHOLES && all.contains((long) step),
                "the settling step is not one of the property's steps");
        return new Horizon((long) step, all.within());
    }

    /** Shows that throughout the region the site's variables are finite, and its condition holds. */
    public static void require(Knowledge known, Region region, Site site) throws UnmetObligation {
        for (int k : site.finite()) {
            UnmetObligation.unless(
                    region.box().side(k).isBounded(), known.system().name(k) + " is not shown to be bounded");
        }
        for (Clause clause : site.condition().clauses()) {
            UnmetObligation.unless(region.implies(clause, known.work()), "the facts don't imply the property");
        }
    }

    /**
     * At least the quantity's value in every state reached at the property's sites. It is infinite if a variable that it
     * reads isn't known to be bounded, and minus infinity if no site is reached. {@link #conclude} accepts a finite one.
     */
    public static double upperBound(Knowledge known, Property property, Quantity quantity, int maxCells) {
        if (!countsAlike(known, property)) {
            return Double.POSITIVE_INFINITY;
        }
        double highest = Double.NEGATIVE_INFINITY;
        for (Site site : property.sites()) {
            Optional<Cover> cover = cover(known, site, property.horizon());
            if (cover.isEmpty()) {
                continue;
            }
            if (!cover.get().hull().box().bounds(quantity.variables())) {
                return Double.POSITIVE_INFINITY;
            }
            for (Piece piece : quantity.pieces()) {
                highest = Math.max(highest, cover.get().highest(region -> upperBound(known, region, piece, maxCells)));
            }
        }
        return highest;
    }

    private static double upperBound(Knowledge known, Region region, Piece piece, int maxCells) {
        double stated = statedBound(region, piece);
        Interval onBox = piece.value().range(region.box());
        if (Double.isFinite(stated)) {
            // The rule that stated it has already done better than bisection would.
            return Math.min(stated, onBox.hi());
        }
        double tolerance = Math.max(PRECISION * onBox.width(), Double.MIN_NORMAL);
        return where(known, region, piece, Math.min(maxCells, Bisection.STANDARD_CELLS))
                .upperBound(piece.value(), tolerance);
    }

    /** The least w for which a clause of the region says that the piece is at most w, or doesn't apply. */
    private static double statedBound(Region region, Piece piece) {
        double least = Double.POSITIVE_INFINITY;
        for (Clause clause : region.clauses()) {
            for (Inequality alternative : clause.alternatives()) {
                Polynomial difference = piece.value().minus(alternative.excess());
                double limit = difference.constantTerm().ceilingDouble();
                if (difference.isConstant() && limit < least && clause.implies(atMost(piece, limit))) {
                    least = limit;
                }
            }
        }
        return least;
    }

    private static Clause atMost(Piece piece, double limit) {
        List<Inequality> alternatives = new ArrayList<>(List.of(Inequality.atMost(piece.value(), limit)));
        piece.guards().forEach(guard -> alternatives.add(guard.negate()));
        return new Clause(alternatives);
    }

    private static Bisection where(Knowledge known, Region region, Piece piece, int maxCells) {
        List<Polynomial> hypotheses = new ArrayList<>(region.hypotheses());
        piece.guards().forEach(guard -> hypotheses.add(guard.excess().negate()));
        return new Bisection(region.box(), hypotheses, maxCells, known.work());
    }
}
