package dev.polyinv.analyzer.cli;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Lists;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Location;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Variable;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import dev.polyinv.property.Property.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The same behaviour in a system of another shape, as another frontend might give it. */
enum Reshaping {
    VARIABLES_REVERSED,
    VARIABLES_RENAMED,
    /** A new first variable copies an old one, and the property demands that it is bounded. */
    COPY_ADDED,
    /** A new first variable stays zero. */
    CONSTANT_ADDED,
    LOCATIONS_AND_BRANCHES_REVERSED,
    /** Runs alternate between two copies of each location. */
    LOCATIONS_DOUBLED,
    /** Each value is computed only when it is needed, second operands first. */
    INSTRUCTIONS_REORDERED;

    record Model(Pps system, Property property) {}

    Model apply(Model model) {
        int n = model.system.dimension();
        return switch (this) {
            case VARIABLES_REVERSED ->
                variables(model, IntStream.range(0, n).mapToObj(k -> n - 1 - k).toList());
            case VARIABLES_RENAMED ->
                new Model(
                        new Pps(
                                model.system.variables().stream()
                                        .map(v -> new Variable(v.name() + "'", v.type()))
                                        .toList(),
                                model.system.locations(),
                                model.system.branches()),
                        model.property);
            case COPY_ADDED, CONSTANT_ADDED ->
                variables(
                        extended(model, this == COPY_ADDED),
                        IntStream.rangeClosed(0, n)
                                .mapToObj(k -> (k + n) % (n + 1))
                                .toList());
            case LOCATIONS_AND_BRANCHES_REVERSED -> locations(model, 1);
            case LOCATIONS_DOUBLED -> locations(model, 2);
            case INSTRUCTIONS_REORDERED ->
                new Model(
                        new Pps(
                                model.system.variables(),
                                model.system.locations(),
                                model.system.branches().stream()
                                        .map(Reshaping::reordered)
                                        .toList()),
                        model.property);
        };
    }

    private static Model extended(Model model, boolean copy) {
        Pps system = model.system;
        int copied = model.property.variables().first();
        List<Branch> branches = new ArrayList<>();
        for (Branch branch : system.branches()) {
            int result = copy ? branch.results().get(copied) : branch.body().size();
            branches.add(new Branch(
                    branch.label(),
                    branch.from(),
                    branch.to(),
                    plus(branch.body(), new Constant(NumberType.DOUBLE, 0)),
                    plus(branch.results(), result)));
        }
        List<Site> sites = model.property.sites().stream()
                .map(site -> new Site(
                        site.location(),
                        ImmutableSortedSet.copyOf(plus(site.finite().asList(), system.dimension())),
                        site.condition()))
                .toList();
        return new Model(
                new Pps(
                        plus(system.variables(), new Variable("added", NumberType.DOUBLE)),
                        system.locations(),
                        branches),
                copy ? new Property(model.property.kind(), sites, model.property.objective()) : model.property);
    }

    private static <T> List<T> plus(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }

    private static Model variables(Model model, List<Integer> order) {
        Pps system = model.system;
        IntFunction<Polynomial> moved = k -> Polynomial.variable(order.indexOf(k));
        List<Branch> branches = system.branches().stream()
                .map(branch -> new Branch(
                        branch.label(),
                        branch.from(),
                        branch.to(),
                        branch.body().stream()
                                .map(each -> each instanceof Load load
                                        ? new Load(order.indexOf(load.variable()), load.type())
                                        : each)
                                .toList(),
                        order.stream().map(branch.results()::get).toList()))
                .toList();
        List<Location> locations = system.locations().stream()
                .map(each -> new Location(
                        each.name(),
                        each.line(),
                        each.live().stream().map(order::indexOf).toList()))
                .toList();
        List<Site> sites = model.property.sites().stream()
                .map(site -> new Site(
                        site.location(),
                        ImmutableSortedSet.copyOf(
                                site.finite().stream().map(order::indexOf).toList()),
                        site.condition().substitute(moved)))
                .toList();
        return new Model(
                new Pps(order.stream().map(system.variables()::get).toList(), locations, branches),
                new Property(
                        model.property.kind(), sites, model.property.objective().map(each -> each.substitute(moved))));
    }

    private static Model locations(Model model, int copies) {
        int count = model.system.locations().size();
        List<Location> locations = new ArrayList<>();
        List<Branch> branches = new ArrayList<>();
        List<Site> sites = new ArrayList<>();
        for (int copy = 0; copy < copies; copy++) {
            int last = (copy + 1) * count - 1;
            int nextLast = ((copy + 1) % copies + 1) * count - 1;
            locations.addAll(Lists.reverse(model.system.locations()));
            for (Branch branch : Lists.reverse(model.system.branches())) {
                if (copy == 0 || !branch.isEntry()) {
                    int from = branch.isEntry() ? Branch.ENTRY : last - branch.from();
                    branches.add(
                            new Branch(branch.label(), from, nextLast - branch.to(), branch.body(), branch.results()));
                }
            }
            model.property
                    .sites()
                    .forEach(site -> sites.add(new Site(last - site.location(), site.finite(), site.condition())));
        }
        return new Model(
                new Pps(model.system.variables(), locations, branches),
                new Property(model.property.kind(), sites, model.property.objective()));
    }

    private static Branch reordered(Branch branch) {
        List<Integer> order = new ArrayList<>();
        for (int position = branch.body().size() - 1; position >= 0; position--) {
            visit(branch, position, order);
        }
        List<Instruction> body = new ArrayList<>();
        for (int position : order) {
            Instruction each = branch.body().get(position);
            List<Integer> operands =
                    each.operands().stream().map(order::indexOf).toList();
            if (each instanceof Compute compute) {
                each = new Compute(compute.operation(), compute.type(), operands, compute.line());
            } else if (each instanceof Guard guard) {
                each = new Guard(guard.comparison(), operands.get(0), operands.get(1), guard.outcome(), guard.line());
            } else if (each instanceof Assume assume) {
                each = new Assume(assume.condition().substitute(k -> Polynomial.variable(order.indexOf(k))));
            }
            body.add(each);
        }
        return new Branch(
                branch.label(),
                branch.from(),
                branch.to(),
                body,
                branch.results().stream().map(order::indexOf).toList());
    }

    private static void visit(Branch branch, int position, List<Integer> order) {
        if (!order.contains(position)) {
            Lists.reverse(branch.body().get(position).operands()).forEach(operand -> visit(branch, operand, order));
            order.add(position);
        }
    }
}
