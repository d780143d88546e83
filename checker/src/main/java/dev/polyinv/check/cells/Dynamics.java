package dev.polyinv.check.cells;

import dev.polyinv.check.cells.Piece.Symbols;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The steps of a system from states in given domains, on pieces. A location's <em>coordinates</em> are the followed
 * variables, and then its <em>feeds</em>: the inputs and other variables that its branches read, where they are finite.
 */
public final class Dynamics {
    /** The states that a branch, given by its index in the system, leads to. */
    public record Image(int branch, Piece piece) {}

    /** In units of work: a step, each of its instructions, and each term of its rows. */
    private static final double STEP = 600;

    private static final double INSTRUCTION = 80;
    private static final double TERM = 10;

    /** An input, by its branch's label and its name, or else a variable. */
    private record Feed(String label, String input, int variable) {}

    private static final class Site {
        private final List<Interval> sides = new ArrayList<>();
        private final List<Feed> feeds = new ArrayList<>();
        private final List<BranchSlice> programs = new ArrayList<>();
    }

    private final List<Branch> branches;
    private final List<Integer> variables;
    private final Map<Integer, Site> sites = new HashMap<>();

    /** Each domain is bounded, and has a side for each of these variables. */
    public Dynamics(Premises known, List<Integer> variables, Map<Integer, Box> domains) {
        this(known, known.system().branches(), variables, domains);
    }

    /** The same for other branches than the system's own, which between them take each of its steps. */
    public Dynamics(Premises known, List<Branch> branches, List<Integer> variables, Map<Integer, Box> domains) {
        this.branches = List.copyOf(branches);
        this.variables = List.copyOf(variables);
        addSite(known, Branch.ENTRY, Box.of(variables.size(), k -> Interval.ZERO));
        domains.forEach((location, domain) -> addSite(known, location, domain));
    }

    /** A box over all state variables, from one over the followed ones. */
    public static Box embed(Box box, List<Integer> variables, int dimension) {
        return Box.of(dimension, k -> variables.contains(k) ? box.side(variables.indexOf(k)) : Interval.ENTIRE);
    }

    private void addSite(Premises known, int location, Box domain) {
        Site site = new Site();
        sites.put(location, site);
        site.sides.addAll(domain.sides());
        Box states = embed(domain, variables, known.system().dimension());
        for (int i = 0; i < branches.size(); i++) {
            int index = i;
            Branch branch = branches.get(index);
            // A step that changes nothing here leaves the state in the piece where it is.
            boolean idle = branch.to() == location && variables.stream().allMatch(branch::keeps);
            if (branch.from() == location && !idle && !known.at(branch.to()).isEmpty()) {
                known.sources(branch, states)
                        .flatMap(box -> BranchBounds.of(branch, box, known.arithmetic()))
                        .map(bounds -> new BranchSlice(
                                index,
                                branch,
                                bounds,
                                variables,
                                known.at(branch.to()).box(),
                                known.arithmetic()))
                        .ifPresent(program -> addProgram(site, program));
            }
        }
    }

    private void addProgram(Site site, BranchSlice program) {
        site.programs.add(program);
        for (int position : program.needed) {
            Instruction instruction = program.branch.body().get(position);
            boolean varies = program.bounds.at(position).isFinite() && !program.isConstant(position);
            if (instruction instanceof Load load && variables.contains(load.variable())) {
                program.coordinates[position] = variables.indexOf(load.variable());
            } else if (varies && instruction instanceof Load load) {
                addFeed(site, program, position, new Feed("", "", load.variable()));
            } else if (varies && instruction instanceof Input input) {
                addFeed(site, program, position, new Feed(program.branch.label(), input.name(), -1));
            }
        }
    }

    private void addFeed(Site site, BranchSlice program, int position, Feed feed) {
        Interval range = program.bounds.at(position).range();
        if (!site.feeds.contains(feed)) {
            site.feeds.add(feed);
            site.sides.add(range);
        }
        int coordinate = variables.size() + site.feeds.indexOf(feed);
        site.sides.set(coordinate, site.sides.get(coordinate).hull(range));
        program.coordinates[position] = coordinate;
    }

    /** The range of each coordinate of a location that has a domain, or of {@link Branch#ENTRY}. */
    public Box root(int location) {
        return new Box(site(location).sides);
    }

    /** A name for each of a location's coordinates, which doesn't depend on how the system is numbered. */
    public List<String> names(int location, IntFunction<String> variableNames) {
        Stream<String> feeds = site(location).feeds.stream()
                .map(feed -> feed.variable < 0 ? feed.label + " " + feed.input : variableNames.apply(feed.variable));
        return Stream.concat(variables.stream().map(variableNames::apply), feeds)
                .toList();
    }

    /** Whether some step from the location reads this coordinate. */
    public boolean reads(int location, int coordinate) {
        return site(location).programs.stream().anyMatch(program -> program.reads(coordinate));
    }

    /** The branches from a location that may be taken, and that move to another or change a followed variable. */
    public List<BranchSlice> programs(int location) {
        return List.copyOf(site(location).programs);
    }

    /** Whether no step from the location changes anything that is followed. */
    public boolean ends(int location) {
        return site(location).programs.isEmpty();
    }

    /** The work of one step from the location, on forms with this many symbols. */
    public double cost(int location, int symbols) {
        int instructions = 0;
        for (BranchSlice program : site(location).programs) {
            instructions += program.length();
        }
        return STEP + instructions * (INSTRUCTION + symbols) + TERM * variables.size() * symbols;
    }

    /** Covers each step from a state, and with feeds, in this part of the root. Symbol k is coordinate k. */
    public List<Image> first(int location, Box cell) {
        List<AffineForm> sources = IntStream.range(0, cell.dimension())
                .mapToObj(k -> AffineForm.symbol(k, cell.side(k)))
                .toList();
        return images(location, sources, new Symbols(cell.dimension(), 0, 0, 0));
    }

    /** Covers each step from a state of a {@linkplain Piece#join joined} piece that is in its location's domain. */
    public List<Image> next(Piece piece) {
        Site site = site(piece.location());
        Symbols old = piece.symbols();
        List<AffineForm> sources = new ArrayList<>(piece.rows());
        for (int feed = 0; feed < site.feeds.size(); feed++) {
            sources.add(AffineForm.symbol(old.count() + feed, site.sides.get(variables.size() + feed)));
        }
        return images(
                piece.location(), sources, new Symbols(old.origins(), old.inputs(), old.errors(), site.feeds.size()));
    }

    private List<Image> images(int location, List<AffineForm> sources, Symbols symbols) {
        List<Image> images = new ArrayList<>(2);
        for (BranchSlice program : site(location).programs) {
            AffineExecution.image(program, sources, symbols, Map.of(), BilinearSymbols.NONE)
                    .ifPresent(image -> images.add(new Image(program.index, image.piece())));
        }
        return images;
    }

    private Site site(int location) {
        return Objects.requireNonNull(sites.get(location));
    }
}
