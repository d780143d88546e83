package dev.polyinv.certificate;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.List;

/**
 * The states at some locations lie in a box, because the loop there is linear but for some functions of one value each,
 * and unrolling it with a line over each function at each step shows so. The variables whose sides are bounded are
 * <em>tracked</em>.
 *
 * @param branches those that make up the loop's step. Any other one into the locations is a start, or changes nothing
 * @param pieces into how many a function's graph may be cut, in each branch
 * @param forms linear forms of the tracked variables, whose ranges are wanted too
 * @param schedules for each tracked variable, each form and each nonlinearity, one for the upper end and one for the lower
 */
public record LureFact(
        List<Integer> locations,
        List<Integer> branches,
        Box box,
        int pieces,
        List<Nonlinearity> nonlinearities,
        List<Echo> echoes,
        List<Polynomial> forms,
        List<Schedule> schedules)
        implements Fact {
    /**
     * A value that is taken as a function of an operand. Each has a position in each of the step's branches.
     *
     * @param base empty, or a third value. Then the value less the base is a function of the operand less the base, as
     *     in a rate limit
     * @param range holds the operand, less the base and less the term of its largest input
     */
    public record Nonlinearity(List<Integer> operand, List<Integer> value, List<Integer> base, Interval range) {
        public Nonlinearity {
            base = List.copyOf(base);
            operand = List.copyOf(operand);
            value = List.copyOf(value);
        }
    }

    /**
     * A step of one branch computes a function of a tracked variable twice: of its old value, and of its new one. So the
     * next step finds at {@code before} what this one has at {@code after}.
     */
    public record Echo(int variable, int before, int after) {}

    /**
     * How to unroll one claim.
     *
     * @param hold for how many steps a row of slopes is used. The last row serves all further steps
     * @param slopes row by row, from the last step of a run backwards, the slope of the line over each nonlinearity
     */
    public record Schedule(int steps, int hold, ImmutableDoubleArray slopes) {}

    public LureFact {
        locations = List.copyOf(locations);
        branches = List.copyOf(branches);
        nonlinearities = List.copyOf(nonlinearities);
        echoes = List.copyOf(echoes);
        forms = List.copyOf(forms);
        schedules = List.copyOf(schedules);
    }
}
