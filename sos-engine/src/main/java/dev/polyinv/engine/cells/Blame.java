package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.Dynamics.Image;
import dev.polyinv.check.cells.Form;
import dev.polyinv.check.cells.Piece;
import dev.polyinv.engine.cells.Flight.Breach;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Shares out a breach among the cells on the way to it. The breached quantity is an affine form in the coordinates of
 * the last cell, hence in the piece that landed there, hence in the cell before, and so on back to a start. Each landing
 * may have added the cell's width along that form, and each flight its error.
 */
final class Blame {
    /** A guard's effect doesn't show in the form. Cells before one are blamed for this share of their widths. */
    private static final double BEFORE_GUARD = 0.25;

    /** That share falls by this factor with each flight further back. */
    private static final double FADING = 0.7;

    /** Cells with at least this share of the greatest blame are refined together. */
    private static final double TOGETHER = 0.5;

    /** A breach is believed if it exceeds all the blame by this factor, and past a guard if that is this small too. */
    private static final double CONVINCING = 3;

    private static final double NEGLIGIBLE = 1e-4;

    /** For a flight this short, trying each cut is the best way to choose one. */
    private static final int SHORT = 2;

    /** Bisect this coordinate of the cell, or else, for {@link #SHORTEN}, let its flights gather less error. */
    record Remedy(Cell cell, int coordinate, double errorCap) {
        static final int SHORTEN = -1;
    }

    /** An amount, in the gauge's units, for a coordinate's width, or for the flight's error if that is -1. */
    private record Share(Cell cell, int coordinate, double amount) {}

    private final Frame frame;
    private final Effort effort;
    private final Breach breach;
    private final List<Share> shares = new ArrayList<>();
    private final List<Cell> way = new ArrayList<>();
    private final double unit;
    private double suspicion;

    /** The cell's flight must end in a breach. */
    Blame(Frame frame, Effort effort, Cell last) {
        this.frame = frame;
        this.effort = effort;
        this.breach = Objects.requireNonNull(flight(last).breach);
        Gauge gauge = breach.gauge();
        this.unit = gauge == null ? 1 : gauge.unit;
        Piece piece = breach.piece();
        Form form = gauge == null ? piece.row(0).times(0) : gauge.form(piece);
        // A value that isn't finite, or that is known only by its range, doesn't tell where it came from.
        suspicion = Frame.sum(form, 0, piece.symbols().count()) == 0 ? 1 : 0;
        for (Cell cell = last; ; ) {
            share(cell, form, piece);
            Cell.Arrival arrival = cell.arrival;
            if (arrival == null) {
                break;
            }
            piece = arrival.piece();
            form = pulledBack(form, cell.box, piece);
            cell = arrival.source();
        }
    }

    private static Flight flight(Cell cell) {
        return Objects.requireNonNull(cell.flight);
    }

    private void share(Cell cell, Form form, Piece piece) {
        way.add(cell);
        effort.spendOnVisits(5 * cell.box.dimension());
        suspicion = Math.max(FADING * suspicion, flight(cell).divided ? BEFORE_GUARD : 0);
        double error = Frame.error(form, piece) / unit;
        shares.add(new Share(cell, -1, Double.isFinite(error) ? error : suspicion * flight(cell).size));
        if (cell.location == Branch.ENTRY) {
            shares.add(new Share(cell, -1, suspicion * meanStrain(flight(cell))));
            return;
        }
        for (int k = 0; k < frame.size(); k++) {
            if (frame.matters(cell.location, k)) {
                double suspected = suspicion * cell.box.side(k).radius() / frame.unit(k);
                shares.add(new Share(cell, k, Math.max(Math.abs(form.term(k)) / unit, suspected)));
            }
        }
    }

    private static double meanStrain(Flight flight) {
        return flight.steps == 1
                ? flight.size
                : Arrays.stream(flight.strain).max().orElse(0) / flight.steps;
    }

    private Form pulledBack(Form form, Box cell, Piece piece) {
        Form sum = piece.row(0).times(0);
        for (int k = 0; k < frame.size(); k++) {
            double slope = form.term(k) / cell.side(k).radius();
            sum = Double.isFinite(slope) && slope != 0 ? sum.plus(slope, piece.row(k)) : sum;
        }
        return sum;
    }

    /** A flight on the way that landed early, among cells that seemed safe and no longer are. */
    Optional<Cell> hastyFlight() {
        return way.stream().skip(1).filter(cell -> flight(cell).cutShort).reduce((later, earlier) -> earlier);
    }

    /** A value past the limit that some run seems to reach, if the errors can't explain the breach. */
    Optional<Double> trueValue() {
        Gauge gauge = breach.gauge();
        double total = shares.stream().mapToDouble(Share::amount).sum();
        boolean smooth = way.stream().noneMatch(cell -> flight(cell).divided);
        double value = breach.reading() - CONVINCING * total * unit;
        return gauge != null && Double.isFinite(value) && value > gauge.limit() && (smooth || total < NEGLIGIBLE)
                ? Optional.of(value)
                : Optional.empty();
    }

    Breach breach() {
        return breach;
    }

    List<Remedy> remedies() {
        List<Share> ranked = shares.stream()
                .sorted(Comparator.comparingDouble(Share::amount).reversed())
                .toList();
        List<Remedy> remedies = new ArrayList<>();
        double greatest = 0;
        for (Share share : ranked) {
            if (!(share.amount > 0 && share.amount >= TOGETHER * greatest)) {
                break;
            }
            (share.coordinate < 0 ? lessError(share.cell) : bisection(share.cell, share.coordinate))
                    .ifPresent(remedies::add);
            greatest = remedies.isEmpty() ? 0 : Math.max(greatest, share.amount);
        }
        return remedies;
    }

    private static Optional<Remedy> bisection(Cell cell, int coordinate) {
        return cell.canCut(coordinate, cell.box.side(coordinate).midpoint())
                ? Optional.of(new Remedy(cell, coordinate, cell.errorCap))
                : Optional.empty();
    }

    private Optional<Remedy> lessError(Cell cell) {
        Flight flight = flight(cell);
        List<Integer> coordinates = IntStream.range(0, cell.box.dimension())
                .filter(k ->
                        frame.matters(cell.location, k) && bisection(cell, k).isPresent())
                .boxed()
                .toList();
        double strain = coordinates.stream().mapToDouble(k -> flight.strain[k]).sum();
        if (flight.steps > 1 && flight.inputStrain >= strain && flight.greatestError > 0) {
            return Optional.of(new Remedy(cell, Remedy.SHORTEN, flight.greatestError / 2));
        }
        double[] merit = flight.steps > SHORT ? flight.strain : triedCuts(cell, coordinates);
        return coordinates.stream()
                .max(Comparator.comparingDouble(k -> merit[k]))
                .flatMap(k -> bisection(cell, k));
    }

    /** For each coordinate, how much bisecting it lowers the first step's error. Among equals, the widest wins. */
    private double[] triedCuts(Cell cell, List<Integer> coordinates) {
        double whole = firstError(cell.location, cell.box);
        Box root = frame.dynamics().root(cell.location);
        double[] merit = new double[cell.box.dimension()];
        for (int k : coordinates) {
            double halves = cell.box.bisect(k).stream()
                    .mapToDouble(half -> firstError(cell.location, half))
                    .sum();
            double gain = 1 - halves / (2 * whole);
            double width = cell.box.side(k).width() / root.side(k).width();
            merit[k] = (gain > 0.05 ? gain : 0) + 0.01 * width;
        }
        return merit;
    }

    private double firstError(int location, Box box) {
        effort.spendOnStep(frame.dynamics().length(location), frame.size(), box.dimension());
        double error = 0;
        for (Image image : frame.dynamics().first(location, box)) {
            double own = 0;
            for (int k = 0; k < frame.size(); k++) {
                own += image.piece().row(k).error() / frame.unit(k);
            }
            error = Math.max(error, own);
        }
        return error;
    }
}
