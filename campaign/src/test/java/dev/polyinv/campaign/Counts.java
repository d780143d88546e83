package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.ImmutableSortedMultiset;
import com.google.common.collect.Multiset;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/** What the tests of one run have tried, and how it ended. JUnit closes it after the last test, which prints it. */
final class Counts implements AutoCloseable {
    static final class Resolver extends TypeBasedParameterResolver<Counts> {
        @Override
        public Counts resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return context.getRoot()
                    .getStore(ExtensionContext.Namespace.GLOBAL)
                    .getOrComputeIfAbsent(Counts.class, key -> new Counts(), Counts.class);
        }
    }

    private final Multiset<String> counts = ConcurrentHashMultiset.create();

    void add(String what) {
        counts.add(what);
    }

    void add(String what, long times) {
        counts.add(what, Math.toIntExact(times));
    }

    int of(String what) {
        return counts.count(what);
    }

    @Override
    public void close() {
        System.out.printf("Counts of the campaign:%n%s", this);
    }

    @Override
    public String toString() {
        return ImmutableSortedMultiset.copyOf(counts).entrySet().stream()
                .map(entry -> "%9d %s%n".formatted(entry.getCount(), entry.getElement()))
                .collect(joining());
    }
}
