package dev.polyinv.engine.affine;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Operation;
import dev.polyinv.transition.Detail;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Proves loops that are linear, or whose nonlinear terms are weak or bounded, by unrolling their last steps. */
public final class AffineProver implements Prover {
    private static final Set<Operation> SATURATING = EnumSet.of(
            Operation.MIN,
            Operation.MAX,
            Operation.SIGNUM,
            Operation.SIN,
            Operation.COS,
            Operation.ATAN,
            Operation.TANH);

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        task.progress().report("affine: unrolling the steps");
        Run run = new Run(task, known.until(task.work()));
        String note = run.search();

        return Attempt.of(run.known.until(known.work()), note);
    }

    private static final class Run {
        private final Task task;
        private final Dependencies flow;
        private Knowledge known;
        private String failure = "";

        Run(Task task, Knowledge known) {
            this.task = task;
            this.known = known;
            this.flow = new Dependencies(known.system());
        }

        /** Tracks everything; then leaves out the feedback that is bounded already; then goes stage by stage. */
        String search() {
            Set<Integer> all =
                    IntStream.range(0, known.system().dimension()).boxed().collect(Collectors.toSet());
            Set<Integer> open = all.stream().filter(this::isOpen).collect(Collectors.toSet());
            boolean proved = track(all);
            if (!isSettled()
                    && !open.equals(all)
                    && open.stream().anyMatch(k -> !known.isBounded(k) || flow.feedsBack(k))) {
                proved |= track(open);
            }
            if (!proved) {
                trackStages(open);
            }
            return "affine: " + (failure.isEmpty() ? "the ranges found are too wide" : failure);
        }

        private void trackStages(Set<Integer> open) {
            List<Set<Integer>> stages = flow.stages(open);
            for (Set<Integer> stage : stages) {
                Set<Integer> variables = flow.upstream(stage, k -> !flow.feedsBack(k));
                if (!stage.stream().allMatch(known::isBounded) && !variables.equals(open) && !isSettled()) {
                    track(variables);
                }
            }
        }

        /** Tries each way to read the steps, and tells whether one gave a fact. */
        private boolean track(Set<Integer> variables) {
            RangeFixpoint first = search(new Tracking(variables, Detail.STANDARD, /* averaged= */ false));
            boolean proved = prove(first);
            if (saturates() && !(proved && isSettled())) {
                proved |= prove(search(new Tracking(variables, Detail.RANGES_ONLY, /* averaged= */ false)));
            }
            if (first.isSwitching() && !(proved && isSettled())) {
                proved |= prove(search(new Tracking(variables, Detail.STANDARD, /* averaged= */ true)));
            }
            return proved;
        }

        private RangeFixpoint search(Tracking plan) {
            return new RangeFixpoint(known, task.seen(), plan);
        }

        private boolean prove(RangeFixpoint search) {
            try {
                AffineFact boxes = search.solve();
                known = new SupportDirections(task, boxes).addTo(known.with(boxes));
                return true;
            } catch (UnmetObligation rejection) {
                failure = failure.isEmpty()
                        ? Failure.inOneCase(String.valueOf(rejection.getMessage()), search.isSwitching())
                        : failure;
                return false;
            }
        }

        private boolean isSettled() {
            return task.isSettled(known);
        }

        private boolean isOpen(int variable) {
            return !flow.feedsBack(variable) || !known.isBounded(variable);
        }

        private boolean saturates() {
            return known.system().branches().stream()
                    .filter(branch -> !branch.isEntry())
                    .map(Branch::body)
                    .anyMatch(body -> body.stream().anyMatch(Run::saturates) || mayClampByGuards(body));
        }

        private static boolean mayClampByGuards(List<Instruction> body) {
            return body.stream().filter(Guard.class::isInstance).count() > 1;
        }

        private static boolean saturates(Instruction instruction) {
            return instruction instanceof Compute compute && SATURATING.contains(compute.operation());
        }
    }
}
