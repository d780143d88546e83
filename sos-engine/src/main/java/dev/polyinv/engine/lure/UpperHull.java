package dev.polyinv.engine.lure;

import dev.polyinv.check.lure.ConvexEnvelope;
import dev.polyinv.check.lure.ConvexEnvelope.Vertex;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** The few vertices of an envelope that can be highest, and the slopes that are worth trying on it. */
final class UpperHull {
    /** A vertex that stands out by less than this, where the value's range is [-1, 1], is left out. */
    private static final double FLAT = 1e-7;

    /** A shorter edge, as a share of the operand's range, is a jump or the blur of a kink. */
    private static final double SHORT = 1e-3;

    /** As s, u and y in turn: where the value's weight is positive, and where it isn't. */
    final double[] above;

    final double[] below;

    /** The slopes of the hulls' edges, in the value's own units. */
    final Interval slopes;

    /** The slope from one end of the graph to the other. */
    final double chord;

    UpperHull(ConvexEnvelope envelope) {
        DoubleSummaryStatistics edges = new DoubleSummaryStatistics();
        above = hull(envelope, 1, edges);
        below = hull(envelope, -1, edges);
        double scale = envelope.values().radius();
        Vertex first = envelope.vertices(1).stream()
                .min(Comparator.comparingDouble(Vertex::a))
                .orElseThrow();
        Vertex last = envelope.vertices(1).stream()
                .max(Comparator.comparingDouble(Vertex::a))
                .orElseThrow();
        chord = last.a() > first.a() ? scale * (last.y() - first.y()) / (last.a() - first.a()) : 0;
        slopes = edges.getCount() == 0
                ? Interval.point(chord)
                : new Interval(edges.getMin(), edges.getMax()).times(scale).hull(Interval.point(chord));
    }

    /** The vertices lie over the four sides of the box of s and u, and each side has a hull in the plane. */
    private static double[] hull(ConvexEnvelope envelope, int sign, DoubleSummaryStatistics edges) {
        List<Vertex> all = envelope.vertices(sign).stream()
                .sorted(Comparator.comparingDouble(Vertex::a).thenComparingDouble(vertex -> sign * vertex.y()))
                .toList();
        double span = all.get(all.size() - 1).a() - all.get(0).a();
        List<Vertex> kept = new ArrayList<>();
        for (int side = 0; side < ConvexEnvelope.SIDES; side++) {
            List<Vertex> chain = new ArrayList<>();
            for (Vertex next : all) {
                if (next.side() == side) {
                    while (chain.size() >= 2
                            && isUnder(chain.get(chain.size() - 2), chain.get(chain.size() - 1), next, sign)) {
                        chain.remove(chain.size() - 1);
                    }
                    chain.add(next);
                }
            }
            for (int k = 1; k < chain.size(); k++) {
                double run = chain.get(k).a() - chain.get(k - 1).a();
                if (run > SHORT * span) {
                    edges.accept((chain.get(k).y() - chain.get(k - 1).y()) / run);
                }
            }
            kept.addAll(chain);
        }
        return kept.stream()
                .flatMapToDouble(vertex -> DoubleStream.of(vertex.s(), vertex.u(), vertex.y()))
                .toArray();
    }

    private static boolean isUnder(Vertex left, Vertex middle, Vertex right, int sign) {
        double run = right.a() - left.a();
        return sign * ((middle.y() - left.y()) * run - (right.y() - left.y()) * (middle.a() - left.a())) <= FLAT * run;
    }
}
