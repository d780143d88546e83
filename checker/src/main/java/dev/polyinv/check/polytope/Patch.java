package dev.polyinv.check.polytope;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.cells.BilinearSymbols;
import dev.polyinv.check.cells.BranchSlice;
import dev.polyinv.check.cells.Piece;
import dev.polyinv.polynomial.Box;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some steps of one branch: those from a section of a polytope, with feeds in a box, and in some cases of its kinks. How it
 * is split depends on neither the faces nor the function to bound, so the checker meets the patches that the search did.
 */
final class Patch {
    /** A cut that lowers the error by less than this share is no better than any other. */
    private static final double LEAST_GAIN = 0.02;

    /** What all patches of a branch share. A root is a box of coordinates, and the target's domain gives errors their units. */
    record Edge(BranchSlice program, Polytope source, Box root, Box target) {}

    /** Each gain doubles the linear programs. */
    private static final int MAX_GAINS = 3;

    final Edge edge;
    private final Box box;
    private final Map<Integer, Boolean> cases;
    private final Polytope.Section section;
    private final BilinearSymbols bilinear;
    private final BranchSlice.Image image;
    private @Nullable List<Patch> parts;
    private boolean outside;

    private Patch(
            Edge edge,
            Box box,
            Map<Integer, Boolean> cases,
            Polytope.Section section,
            BilinearSymbols bilinear,
            BranchSlice.Image image) {
        this.bilinear = bilinear;
        this.edge = edge;
        this.box = box;
        this.cases = cases;
        this.section = section;
        this.image = image;
    }

    /** All steps of the branch from the polytope. Empty only if there is none. */
    static Optional<Patch> of(Edge edge) {
        List<Integer> gains = edge.program.gains().stream().limit(MAX_GAINS).toList();
        return of(edge, edge.root, Map.of(), edge.source.whole(), new BilinearSymbols(edge.root.dimension(), gains));
    }

    /** A corner loses what a constraint says of a gain, so such a gain is an ordinary feed from here on. */
    private static Optional<Patch> of(
            Edge edge, Box box, Map<Integer, Boolean> cases, Polytope.Section section, BilinearSymbols bilinear) {
        return image(edge, box, cases, bilinear).flatMap(image -> {
            List<Integer> free = bilinear.gains().stream()
                    .filter(gain -> image.piece().constraints().stream().noneMatch(each -> bilinear.reads(each, gain)))
                    .toList();
            return free.size() < bilinear.gains().size()
                    ? of(edge, box, cases, section, new BilinearSymbols(box.dimension(), free))
                    : Optional.of(new Patch(edge, box, cases, section, bilinear, image));
        });
    }

    private static Optional<BranchSlice.Image> image(
            Edge edge, Box box, Map<Integer, Boolean> cases, BilinearSymbols bilinear) {
        List<AffineForm> coordinates = new ArrayList<>(box.dimension());
        for (int k = 0; k < box.dimension(); k++) {
            coordinates.add(AffineForm.symbol(k, box.side(k)));
        }
        return edge.program.image(coordinates, cases, bilinear);
    }

    /** The states after these steps. */
    List<AffineForm> rows() {
        return image.piece().rows();
    }

    /** The greatest of a function's bounds at the corners of the gains, and that corner. */
    record Peak(DualBound dual, int corner) {}

    /** Its bound holds on all these steps that start in the polytope. */
    Peak maximum(AffineForm objective, Work work) {
        Peak peak = null;
        for (int corner = 0; peak == null || corner < bilinear.corners(); corner++) {
            DualBound dual = section.maximum(
                    bilinear.atCorner(objective, corner), image.piece().constraints(), work);
            peak = peak == null || dual.bound() > peak.dual.bound() ? new Peak(dual, corner) : peak;
        }
        outside |= peak.dual.bound() == Double.NEGATIVE_INFINITY;
        return peak;
    }

    /** About where the step ends at a peak. */
    ImmutableDoubleArray stateAt(Peak peak) {
        ImmutableDoubleArray.Builder state = ImmutableDoubleArray.builder(rows().size());
        for (AffineForm row : rows()) {
            AffineForm form = bilinear.atCorner(row, peak.corner);
            double value = form.centre();
            for (int j = 0; j < peak.dual.symbols().length; j++) {
                value += form.term(j) * peak.dual.symbols()[j];
            }
            state.add(value);
        }
        return state.build();
    }

    /** True only if none of the steps starts in the polytope. */
    boolean isOutside() {
        return outside;
    }

    boolean isSplit() {
        return parts != null;
    }

    /** Patches that between them have all of these steps. */
    List<Patch> parts() {
        if (parts == null) {
            parts = (image.kink() == BranchSlice.Image.NO_KINK ? halves(bestCut()) : bothCases())
                    .flatMap(Optional::stream)
                    .toList();
        }
        return parts;
    }

    private Stream<Optional<Patch>> bothCases() {
        return Stream.of(true, false)
                .map(rises -> of(
                        edge,
                        box,
                        ImmutableMap.<Integer, Boolean>builder()
                                .putAll(cases)
                                .put(image.kink(), rises)
                                .buildOrThrow(),
                        section,
                        bilinear));
    }

    private Stream<Optional<Patch>> halves(int coordinate) {
        return box.bisect(coordinate).stream()
                .map(half ->
                        of(edge, half, cases, coordinate < rows().size() ? section.within(half) : section, bilinear));
    }

    /** The coordinate whose lower half has the least error, with a preference for wide ones. Any is sound. */
    private int bestCut() {
        double whole = error(image.piece());
        int best = 0;
        double greatest = 0;
        for (int k = 0; k < box.dimension(); k++) {
            if (edge.program.reads(k) && !box.side(k).isPoint()) {
                double gain = 1
                        - image(edge, box.bisect(k).get(0), cases, bilinear)
                                        .map(half -> error(half.piece()))
                                        .orElse(0.0)
                                / whole;
                double width = box.side(k).width() / edge.root.side(k).width();
                double merit = (gain > LEAST_GAIN ? gain : LEAST_GAIN * LEAST_GAIN) * Math.sqrt(width);
                if (merit > greatest) {
                    greatest = merit;
                    best = k;
                }
            }
        }
        return best;
    }

    /** A constraint's error counts as the share of the piece that it leaves in doubt. */
    private double error(Piece piece) {
        double error = 0;
        double size = 0;
        for (int k = 0; k < piece.rows().size(); k++) {
            if (!edge.target.side(k).isPoint()) {
                error += piece.row(k).error() / edge.target.side(k).width();
                size = Math.max(size, piece.row(k).norm() / edge.target.side(k).width());
            }
        }
        for (AffineForm constraint : piece.constraints()) {
            error += size * constraint.error() / (constraint.norm() + constraint.error());
        }
        return error;
    }
}
