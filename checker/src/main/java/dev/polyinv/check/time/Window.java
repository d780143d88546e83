package dev.polyinv.check.time;

import static dev.polyinv.model.NumberType.LONG;

import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Location;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Variable;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds the system whose runs include the part of each run that lies within a horizon. It has the same locations. */
public final class Window {
    private static final Variable COUNTER = new Variable("(step)", LONG);

    private Window() {}

    public static Pps of(Premises known, Horizon horizon) throws UnmetObligation {
        Pps system = horizon.after() == 0 ? known.system() : restarted(known, horizon.after());
        return horizon.ends() ? counted(system, known, horizon.within() - horizon.after()) : system;
    }

    /** A branch adds at most one step, so a run that comes to a later step has had a state at this one. */
    private static Pps restarted(Premises known, long step) throws UnmetObligation {
        Pps system = known.system();
        // An input is a value of its type, and over the reals a state need not be.
        UnmetObligation.unless(known.arithmetic() == Arithmetic.JVM, "over the reals a window must start at step 0");
        List<Branch> branches = new ArrayList<>();
        for (int location = 0; location < system.locations().size(); location++) {
            Region region = known.throughout(location, new Horizon(step, step));
            if (!region.isEmpty()) {
                branches.add(entry(system, location, region));
            }
        }
        system.branches().stream().filter(branch -> !branch.isEntry()).forEach(branches::add);
        return new Pps(system.variables(), system.locations(), branches);
    }

    /** Gives every state of the region. Input k is at position k, so the clauses read the inputs as they stand. */
    private static Branch entry(Pps system, int location, Region region) {
        List<Instruction> body = new ArrayList<>();
        List<Instruction> limits = new ArrayList<>();
        for (int k = 0; k < system.dimension(); k++) {
            Interval side = region.box().side(k);
            body.add(new Input("(variable " + k + ")", system.variables().get(k).type(), true, 0));
            if (side.isBounded()) {
                limits.add(new Assume(Condition.between(side.lo(), Polynomial.variable(k), side.hi())));
            }
        }
        body.addAll(limits);
        body.add(new Assume(new Condition(region.clauses())));
        return new Branch(
                "",
                Branch.ENTRY,
                location,
                body,
                IntStream.range(0, system.dimension()).boxed().toList());
    }

    /** Adds a count of the steps. A run ends where it would begin more than so many, or a few more if that is no double. */
    private static Pps counted(Pps system, Premises known, long steps) throws UnmetObligation {
        UnmetObligation.unless(steps < 1L << 62, "a window is too long to count");
        double limit = steps < NumberType.EXACT_WHOLES ? (double) steps : Math.nextUp((double) steps);
        List<Branch> branches = new ArrayList<>();
        for (Branch branch : system.branches()) {
            List<Instruction> body = new ArrayList<>(branch.body());
            int count = body.size();
            body.add(branch.isEntry() ? new Constant(LONG, 0) : new Load(system.dimension(), LONG));
            if (known.timeline().ticks(branch)) {
                body.add(new Constant(LONG, limit));
                body.add(new Guard(Comparison.LESS, count, count + 1, true, 0));
                body.add(new Constant(LONG, 1));
                body.add(new Compute(Operation.ADD, LONG, List.of(count, count + 3), 0));
            }
            branches.add(new Branch(
                    branch.label(), branch.from(), branch.to(), body, plus(branch.results(), body.size() - 1)));
        }
        List<Location> locations = system.locations().stream()
                .map(old -> new Location(old.name(), old.line(), plus(old.live(), system.dimension())))
                .toList();
        return new Pps(plus(system.variables(), COUNTER), locations, branches);
    }

    private static <T> List<T> plus(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}
