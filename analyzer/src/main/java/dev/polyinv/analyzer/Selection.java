package dev.polyinv.analyzer;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.SelectionException;
import dev.polyinv.frontend.annotation.Subjects;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What to analyse. The {@link Analyzer} fills it in, and says what each part means. */
final class Selection {
    final List<Check> checks = new ArrayList<>();
    final List<String> includes = new ArrayList<>();
    final List<String> excludes = new ArrayList<>();
    final List<String> templates = new ArrayList<>();
    OptionalLong after = OptionalLong.empty();
    OptionalLong within = OptionalLong.empty();
    boolean withAnnotated;
    int shard;
    int shards = 1;

    /**
     * The jobs of each method, in the report's order. Two checks of one method keep their own assumptions.
     *
     * @param boundedByDefault whether a check that picks nothing annotated stands for a bare {@code @Invariant}
     */
    List<List<Job>> resolve(Subjects subjects, boolean boundedByDefault, List<String> warnings) throws InputException {
        List<Subject> picked = new ArrayList<>();
        for (Check check : checks) {
            picked.addAll(pick(subjects, check, boundedByDefault));
        }
        if (checks.isEmpty() || withAnnotated) {
            Set<String> taken = picked.stream().map(Subject::name).collect(toSet());
            subjects.annotated().stream()
                    .filter(subject -> !taken.contains(subject.name()))
                    .forEach(subject -> picked.add(extended(subject, Check.only("*"))));
        }
        if (picked.isEmpty()) {
            throw new InputException.NothingToCheck("nothing to check: no class or method has an @Invariant.\nAdd one,"
                    + " or give --only with a property such as --bounded. `polyinv scan` lists the candidates.");
        }
        return share(jobsByMethod(narrow(picked, subjects, warnings)));
    }

    /** The items of this shard. */
    <T> List<T> share(List<T> items) {
        return IntStream.range(0, items.size())
                .filter(index -> index % shards == shard)
                .mapToObj(items::get)
                .toList();
    }

    private List<Subject> pick(Subjects subjects, Check check, boolean boundedByDefault) throws InputException {
        String origin = check.origin().isEmpty() ? "" : check.origin() + ": ";
        try {
            List<Subject> picked =
                    check.claims().isEmpty() ? subjects.annotated(check.only()) : subjects.select(check.only());
            if (picked.isEmpty() && boundedByDefault) {
                return pick(subjects, check.bounded(), false);
            }
            if (picked.isEmpty()) {
                throw new InputException(origin + "nothing to check: `" + check.only() + "` has no @Invariant. Give it"
                        + " a property: "
                        + (origin.isEmpty()
                                ? "--invariant, --bound, --avoid, --bounded, --settles, --error or --safe."
                                : "invariant, bound, avoid, bounded, settles, error or safe."));
            }
            return picked.stream().map(subject -> extended(subject, check)).toList();
        } catch (SelectionException e) {
            throw new InputException(origin + e.getMessage());
        }
    }

    private List<Subject> narrow(List<Subject> picked, Subjects subjects, List<String> warnings) throws InputException {
        Predicate<Subject> included = includes.isEmpty() ? subject -> true : matching(includes, subjects, warnings);
        List<Subject> left = picked.stream()
                .filter(included.and(matching(excludes, subjects, warnings).negate()))
                .toList();
        if (left.isEmpty()) {
            throw new InputException.NothingToCheck(
                    ("nothing to check: every method with a property is excluded, or not among those included. "
                                    + String.join(" ", warnings))
                            .strip());
        }
        return left;
    }

    /** The modules of one build share their patterns, so one that matches nothing here is no error. */
    static List<Subject> selected(List<String> selectors, Subjects subjects, List<String> warnings) {
        List<Subject> selected = new ArrayList<>();
        for (String selector : selectors) {
            try {
                selected.addAll(subjects.select(selector));
            } catch (SelectionException e) {
                warnings.add(String.valueOf(e.getMessage()));
            }
        }
        return selected;
    }

    private static Predicate<Subject> matching(List<String> selectors, Subjects subjects, List<String> warnings) {
        Set<String> names = selected(selectors, subjects, warnings).stream()
                .map(Subject::name)
                .collect(toSet());
        return subject -> names.contains(subject.name())
                || names.contains(subject.className().replace('/', '.'));
    }

    private static List<List<Job>> jobsByMethod(List<Subject> picked) {
        return List.copyOf(picked.stream()
                .distinct()
                .flatMap(subject -> subject.claims().stream().map(claim -> new Job(subject, claim)))
                .collect(groupingBy(job -> job.subject().name(), LinkedHashMap::new, toList()))
                .values());
    }

    private Subject extended(Subject subject, Check check) {
        return new Subject(
                subject.name(),
                subject.className(),
                subject.method(),
                subject.file(),
                subject.line(),
                both(subject.assumptions(), check.assumptions()),
                both(subject.constants(), check.constants()),
                both(subject.claims(), check.claims()).stream()
                        .map(claim -> claim.over(after, within))
                        .toList(),
                both(check.templates(), templates).stream().distinct().toList());
    }

    private static <T> List<T> both(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
