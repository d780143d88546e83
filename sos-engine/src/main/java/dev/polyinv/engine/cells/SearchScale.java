package dev.polyinv.engine.cells;

import dev.polyinv.check.Knowledge;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.cells.Dynamics;
import dev.polyinv.check.cells.Piece;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Where the search looks, and the units in which it compares lengths: 1 is half of a variable's simulated range. */
final class SearchScale {
    /** The unit of a variable that simulation saw at one value only, relative to that value or to 1. */
    private static final double LEAST_UNIT = 1e-6;

    /** A domain goes on to a proved end that is within this many times its room, since that end can't be passed. */
    private static final double FAR = 4;

    private final List<Integer> variables;
    private final int dimension;
    private final Box reached;
    private final double[] units;
    private final boolean[] parameters;
    private final Map<Integer, Box> domains = new TreeMap<>();
    private final Map<Integer, boolean[]> read = new HashMap<>();
    private final Dynamics dynamics;

    /** Each domain reaches {@code room} units past what was simulated, or to what is known. */
    SearchScale(Knowledge known, Observation seen, List<Integer> variables, double room) {
        this.variables = variables;
        this.dimension = known.system().dimension();
        this.reached = project(seen.modelled().hull());
        this.units = reached.sides().stream()
                .mapToDouble(side -> side.isPoint() ? LEAST_UNIT * Math.max(1, side.magnitude()) : side.radius())
                .toArray();
        this.parameters = new boolean[variables.size()];
        for (int k = 0; k < parameters.length; k++) {
            parameters[k] = known.system().isParameter(variables.get(k));
        }
        for (int location = 0; location < known.system().locations().size(); location++) {
            int at = location;
            if (!known.at(at).isEmpty()) {
                Box proved = project(known.at(at).box());
                Box.of(size(), k -> domainSide(k, proved.side(k), room))
                        .intersect(proved)
                        .ifPresent(domain -> domains.put(at, domain));
            }
        }
        this.dynamics = new Dynamics(known, variables, domains);
        domains.keySet().forEach(this::noteReads);
        noteReads(Branch.ENTRY);
    }

    private Interval domainSide(int coordinate, Interval proved, double room) {
        Interval far = reached(coordinate).widen(FAR * room * units[coordinate]);
        Interval near = reached(coordinate).widen(room * units[coordinate]);
        return new Interval(
                far.contains(proved.lo()) ? far.lo() : near.lo(), far.contains(proved.hi()) ? far.hi() : near.hi());
    }

    private void noteReads(int location) {
        boolean[] flags = new boolean[dynamics.root(location).dimension()];
        for (int k = 0; k < flags.length; k++) {
            flags[k] = dynamics.reads(location, k);
        }
        read.put(location, flags);
    }

    Box project(Box states) {
        return Box.of(variables.size(), k -> states.side(variables.get(k)));
    }

    List<Integer> variables() {
        return variables;
    }

    int size() {
        return units.length;
    }

    Map<Integer, Box> domains() {
        return domains;
    }

    Dynamics dynamics() {
        return dynamics;
    }

    Interval reached(int coordinate) {
        return reached.side(coordinate);
    }

    double unit(int coordinate) {
        return units[coordinate];
    }

    /** Half of a polynomial's range on the simulated box, roughly. */
    double unit(Polynomial polynomial) {
        Box centre = Dynamics.embed(
                Box.of(size(), k -> Interval.point(reached.side(k).midpoint())), variables, dimension);
        Box steps = Dynamics.embed(Box.of(size(), k -> Interval.symmetric(units[k])), variables, dimension);
        Polynomial centred = polynomial.substitute(
                k -> Polynomial.variable(k).plus(centre.side(k).lo()));
        return Math.max(centred.range(steps).radius(), Double.MIN_NORMAL);
    }

    boolean isParameter(int coordinate) {
        return coordinate < size() && parameters[coordinate];
    }

    /** Whether the next step depends on this coordinate. If not, cutting it is of no use. */
    boolean matters(int location, int coordinate) {
        boolean[] flags = read.get(location);
        return flags != null && flags[coordinate];
    }

    /** The greatest radius among the variables that matter and move. */
    double size(int location, Box box) {
        return IntStream.range(0, size())
                .filter(k -> matters(location, k) && !parameters[k])
                .mapToDouble(k -> box.side(k).radius() / units[k])
                .max()
                .orElse(0);
    }

    /** How much of a piece is due to linearization and rounding. */
    double error(Piece piece) {
        double greatest = 0;
        for (int k = 0; k < size(); k++) {
            AffineForm row = piece.row(k);
            if (!row.range().isBounded()) {
                return Double.POSITIVE_INFINITY;
            }
            if (matters(piece.location(), k)) {
                greatest = Math.max(greatest, piece.error(row) / units[k]);
            }
        }
        return greatest;
    }
}
