package dev.polyinv.check.lure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.LureFact;
import dev.polyinv.certificate.LureFact.Nonlinearity;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A narrow clamp of 1024 + (2u - x)/1024, for x and u in [-1, 1], which are symbols 0 and 1. A sine of it follows. */
class ConvexEnvelopeTest {
    private static final double CENTRE = 1024;
    private static final double UNIT = 1 / CENTRE;
    private static final double LOW = CENTRE - UNIT / 2;
    private static final double HIGH = CENTRE + 1.5 * UNIT;

    private static LureSystem clamped() throws UnmetObligation {
        List<Nonlinearity> functions = new ArrayList<>();
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> {})
                .loop(b -> {
                    Term wanted = b.input("u", -1, 1)
                            .times(2)
                            .minus(b.get("x"))
                            .times(UNIT)
                            .plus(CENTRE);
                    Term applied =
                            b.apply(Operation.MAX, b.constant(LOW), b.apply(Operation.MIN, b.constant(HIGH), wanted));
                    functions.add(nonlinearity(wanted, applied));
                    functions.add(nonlinearity(applied, b.apply(Operation.SIN, applied)));
                })
                .build();
        LureFact fact = new LureFact(
                List.of(0), List.of(1), Box.of(Interval.symmetric(1)), 60, functions, List.of(), List.of(), List.of());
        return new LureSystem(fact, Knowledge.none(system, Arithmetic.JVM, Work.unlimited()));
    }

    private static Nonlinearity nonlinearity(Term operand, Term value) {
        return new Nonlinearity(
                List.of(operand.exactly().variables().first()),
                List.of(value.exactly().variables().first()),
                List.of(),
                Interval.ENTIRE);
    }

    private static double[] weights(ConvexEnvelope envelope, double lambda, double mu) {
        double[] weights = new double[envelope.symbol() + 1];
        weights[envelope.symbol()] = lambda;
        weights[envelope.input()] = mu;
        return weights;
    }

    /** The grid has each corner of the graph. */
    @Test
    void eachPlaneLiesOverTheGraphAndTouchesIt() throws UnmetObligation {
        ConvexEnvelope envelope = clamped().envelopes().get(0);
        Random random = new Random(1);
        for (int i = 0; i < 100; i++) {
            double lambda = random.nextDouble(-1, 1);
            double mu = random.nextDouble(-1, 1);
            double[] weights = weights(envelope, lambda, mu);
            double constant = envelope.eliminate(weights, random.nextDouble(-1, 1));
            double gap = Double.POSITIVE_INFINITY;
            for (double x = -1; x <= 1; x += 0.25) {
                for (double u = -1; u <= 1; u += 0.25) {
                    double value = Math.max(LOW, Math.min(HIGH, CENTRE + UNIT * (2 * u - x)));
                    double y = (value - envelope.values().midpoint())
                            / envelope.values().radius();
                    gap = Math.min(gap, constant + weights[0] * x + weights[1] * u - lambda * y - mu * u);
                }
            }
            assertTrue(0 <= gap && gap < 1e-4, "plane " + i + " is " + gap + " above");
        }
    }

    /** Each coordinate of a vertex is a difference of numbers near 1024, and so may be off by some of their ulps. */
    @Test
    void paysForTheRoundingOfEachCoordinate() throws UnmetObligation {
        ConvexEnvelope envelope = clamped().envelopes().get(0);
        for (double[] plane : new double[][] {{8, 0, 0}, {0, 8, 0}, {8, 0, 1000}, {8, 4, 1}}) {
            double lambda = plane[0];
            double mu = plane[1];
            double alpha = lambda * plane[2] / envelope.values().radius();
            double highest = envelope.vertices(lambda).stream()
                    .mapToDouble(vertex -> lambda * vertex.y() + mu * vertex.u() - alpha * vertex.s())
                    .max()
                    .orElseThrow();
            double plain = highest + envelope.rest().addTo(weights(envelope, 0, 0), alpha);
            double doubt = 8 * Math.ulp(CENTRE) * (lambda / UNIT + mu / (2 * UNIT) + alpha);
            assertTrue(envelope.eliminate(weights(envelope, lambda, mu), plane[2]) >= plain + doubt);
        }
    }

    @Test
    void givesNoBoundWhereAHeightMayOverflow() throws UnmetObligation {
        ConvexEnvelope envelope = clamped().envelopes().get(0);
        assertEquals(Double.POSITIVE_INFINITY, envelope.eliminate(weights(envelope, 1e302, 0), 0));
    }

    @Test
    void takesNoEarlierValueForAnInput() throws UnmetObligation {
        assertEquals(
                List.of(1, -1),
                clamped().envelopes().stream().map(ConvexEnvelope::input).toList());
    }
}
