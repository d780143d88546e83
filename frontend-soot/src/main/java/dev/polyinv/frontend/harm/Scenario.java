package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What a caller does: it makes an object, and calls it.
 *
 * @param maker absent if only static methods are called
 */
public record Scenario(Optional<Invocation> maker, List<Stretch> stretches) {
    /** A call, after a pause of so many nanoseconds. */
    public record Move(long pause, Invocation call) {}

    /** Moves that are made in turn, so many times. */
    public record Stretch(List<Move> moves, long times) {
        static Stretch once(Move move) {
            return new Stretch(List.of(move), 1);
        }
    }

    /** Where a move is made. */
    record Moment(int stretch, long round, int move) {}

    Scenario with(List<Stretch> others) {
        return new Scenario(
                maker,
                others.stream()
                        .filter(each -> each.times > 0 && !each.moves.isEmpty())
                        .toList());
    }

    Scenario then(Stretch last) {
        return with(Stream.concat(stretches.stream(), Stream.of(last)).toList());
    }

    /** Up to a move, which becomes a stretch of its own. */
    Scenario until(Moment last) {
        Stretch cut = stretches.get(last.stretch);
        return with(stretches.subList(0, last.stretch))
                .then(new Stretch(cut.moves, last.round))
                .then(new Stretch(cut.moves.subList(0, last.move), 1))
                .then(Stretch.once(cut.moves.get(last.move)));
    }

    /** With equal stretches in a row as one. */
    Scenario folded() {
        List<Stretch> folded = new ArrayList<>();
        for (Stretch next : stretches) {
            boolean repeats =
                    !folded.isEmpty() && folded.get(folded.size() - 1).moves.equals(next.moves);
            folded.add(repeats ? new Stretch(next.moves, folded.remove(folded.size() - 1).times + next.times) : next);
        }
        return with(folded);
    }

    Scenario mapMoves(UnaryOperator<Move> change) {
        return with(stretches.stream()
                .map(each -> new Stretch(each.moves.stream().map(change).toList(), each.times))
                .toList());
    }

    Scenario map(Function<Amount, Operand> change) {
        return new Scenario(maker.map(each -> each.map(change)), stretches)
                .mapMoves(move -> new Move(move.pause, move.call.map(change)));
    }

    public List<Move> moves() {
        return stretches.stream().flatMap(each -> each.moves.stream()).toList();
    }

    List<Method> methods() {
        return moves().stream().map(move -> move.call.method()).distinct().toList();
    }

    Stream<Invocation> invocations() {
        return Stream.concat(maker.stream(), moves().stream().map(Move::call));
    }

    List<Amount> amounts() {
        return invocations().flatMap(each -> each.amounts().stream()).toList();
    }

    public long calls() {
        return stretches.stream()
                .mapToLong(each -> each.times * each.moves.size())
                .sum();
    }

    Stretch last() {
        return stretches.get(stretches.size() - 1);
    }

    Scenario withoutLast() {
        return with(stretches.subList(0, stretches.size() - 1));
    }

    public Move lastMove() {
        return last().moves.get(last().moves.size() - 1);
    }
}
