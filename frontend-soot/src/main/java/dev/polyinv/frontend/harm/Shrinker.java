package dev.polyinv.frontend.harm;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Scenario.Move;
import dev.polyinv.frontend.harm.Scenario.Stretch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** Makes a scenario shorter and more ordinary, for as long as it shows the same harm. */
final class Shrinker {
    private final Ordinariness ordinariness;
    private final Function<Scenario, Optional<Suspicion>> examine;
    private final BooleanSupplier mayGoOn;
    private Suspicion best;

    Shrinker(
            Ordinariness ordinariness,
            Suspicion first,
            Function<Scenario, Optional<Suspicion>> examine,
            BooleanSupplier mayGoOn) {
        this.ordinariness = ordinariness;
        this.examine = examine;
        this.mayGoOn = mayGoOn;
        best = first;
    }

    /** @param plainest the maker with all its defaults */
    Suspicion shrink(Optional<Invocation> plainest, boolean shortensLoops) {
        dropMoves();
        if (best.scenario().maker().isPresent() && !best.scenario().maker().equals(plainest)) {
            adopts(new Scenario(plainest, best.scenario().stretches()));
        }
        dropOptions();
        if (shortensLoops) {
            shortenLoops();
            dropMoves();
        }
        long usual = ordinariness.usualPause();
        for (long pause :
                best.scenario().moves().stream().map(Move::pause).distinct().toList()) {
            adoptFirst(Ordinariness.PAUSES.keySet().stream()
                    .takeWhile(other -> other != pause && pause != usual)
                    .map(other -> best.scenario()
                            .mapMoves(move -> move.pause() == pause ? new Move(other, move.call()) : move)));
        }
        for (Amount amount : new LinkedHashSet<>(best.scenario().amounts())) {
            adoptFirst(ordinariness.of(amount).choices().stream()
                    .filter(choice -> choice.oddness() < ordinariness.oddness(amount))
                    .sorted(Comparator.comparingInt(Role.Choice::oddness))
                    .map(choice ->
                            best.scenario().map(each -> each.equals(amount) ? each.with(choice.value()) : each)));
        }
        dropMoves();
        return best;
    }

    @CanIgnoreReturnValue
    private boolean adopts(Scenario other) {
        Optional<Suspicion> found =
                mayGoOn.getAsBoolean() && !other.stretches().isEmpty() ? examine.apply(other) : Optional.empty();
        best = found.orElse(best);
        return found.isPresent();
    }

    private void adoptFirst(Stream<Scenario> others) {
        for (Scenario other : others.toList()) {
            if (adopts(other)) {
                return;
            }
        }
    }

    private Scenario replacing(int index, List<Move> moves, long times) {
        List<Stretch> stretches = new ArrayList<>(best.scenario().stretches());
        stretches.set(index, new Stretch(moves, times));
        return best.scenario().with(stretches);
    }

    /** From the end, so that what a success removes or cuts off has been looked at. */
    private void dropMoves() {
        for (int index = best.scenario().stretches().size() - 1;
                index >= 0;
                index = Math.min(index, best.scenario().stretches().size()) - 1) {
            if (adopts(replacing(index, List.of(), 0))) {
                continue;
            }
            for (int size = Integer.highestOneBit(movesAt(index).size() - 1); size > 0; size /= 2) {
                for (int from = movesAt(index).size() - size;
                        from >= 0 && movesAt(index).size() > size;
                        from = Math.min(from, movesAt(index).size()) - size) {
                    List<Move> fewer = new ArrayList<>(movesAt(index));
                    fewer.subList(from, from + size).clear();
                    adopts(replacing(
                            index, fewer, best.scenario().stretches().get(index).times()));
                }
            }
        }
    }

    private List<Move> movesAt(int index) {
        return index < best.scenario().stretches().size()
                ? best.scenario().stretches().get(index).moves()
                : List.of();
    }

    private void shortenLoops() {
        for (int index = 0; index < best.scenario().stretches().size(); index++) {
            List<Move> moves = movesAt(index);
            long enough = best.scenario().stretches().get(index).times();
            long tooFew = 0;
            while (enough - tooFew > Math.max(1, enough / 50) && movesAt(index).equals(moves)) {
                long times = tooFew == 0 ? 1 : (tooFew + enough) / 2;
                if (adopts(replacing(index, moves, times))) {
                    enough = times;
                } else {
                    tooFew = times;
                }
            }
        }
    }

    /** An option is a call between a builder and the call that builds. */
    private void dropOptions() {
        for (int depth = 0; ; depth++) {
            int at = depth;
            Optional<Invocation> fewer = best.scenario().maker().flatMap(maker -> without(maker, at));
            if (fewer.isEmpty()) {
                return;
            } else if (adopts(new Scenario(fewer, best.scenario().stretches()))) {
                depth--;
            }
        }
    }

    private static Optional<Invocation> without(Invocation call, int depth) {
        if (!(call.receiver().orElse(null) instanceof Invocation option)) {
            return Optional.empty();
        }
        return depth == 0
                ? option.receiver().map(call::on)
                : without(option, depth - 1).map(call::on);
    }
}
