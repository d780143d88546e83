package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Directed.addUp;

import dev.polyinv.check.error.Link.Pull;
import dev.polyinv.check.error.Link.Source;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The links that cover all steps up to some time, while the twin is within the claimed distances. */
final class ErrorRecurrence {
    /**
     * Many turns of a loop at once.
     *
     * @param link just so many turns along the loop's one matrix
     * @param early the distances after any other link, and then fewer turns
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Stride(Link link, double[] early) {}

    private final Distances distances;
    private final Map<Integer, List<Link>> into = new HashMap<>();
    private final Map<Integer, Optional<Stride>> strides = new HashMap<>();

    ErrorRecurrence(Distances distances) {
        this.distances = distances;
    }

    void add(Link link) {
        List<Link> links = into.computeIfAbsent(link.to, location -> new ArrayList<>());
        if (links.stream().noneMatch(known -> known.absorb(link))) {
            links.add(link);
        }
    }

    List<Link> into(int location) {
        return into.getOrDefault(location, List.of());
    }

    /** Empty unless the loop has just one matrix that isn't zero. A location is always asked for the same turns. */
    Optional<Stride> stride(int location, long turns, Premises known) throws UnmetObligation {
        if (!strides.containsKey(location)) {
            List<Link> loops = into(location).stream()
                    .filter(link -> link.from == location && !link.forgets())
                    .toList();
            strides.put(
                    location, loops.size() == 1 ? Optional.of(stride(loops.get(0), turns, known)) : Optional.empty());
        }
        return strides.getOrDefault(location, Optional.empty());
    }

    private Stride stride(Link loop, long turns, Premises known) throws UnmetObligation {
        double[] own = distances.at(loop.to);
        List<Link> others = new ArrayList<>(into(loop.to));
        others.remove(loop);
        List<Source> matrix = new ArrayList<>();
        List<Source> noise = new ArrayList<>();
        double[] early = new double[own.length];
        for (int i = 0; i < own.length; i++) {
            // A variable whose distance is zero has no difference.
            Interval[] direction = Link.axis(own.length, own[i] > 0 ? i : -1);
            double sum = 0;
            for (long turn = 0; turn < turns && own[i] > 0; turn++) {
                known.spend(Work.MICROSECOND * own.length * (1 + others.size()));
                for (Link other : others) {
                    Pull last = other.pull(direction);
                    double before = Link.size(last.direction(), distances.at(other.from));
                    early[i] = Math.max(early[i], addUp(sum, addUp(last.noise(), before)));
                }
                Pull pull = loop.pull(direction);
                direction = pull.direction();
                sum = addUp(sum, pull.noise());
            }
            matrix.add(Source.of(0, direction));
            noise.add(Source.along(0, i, sum));
        }
        return new Stride(new Link(loop.to, loop.to, matrix, noise, own), early);
    }
}
