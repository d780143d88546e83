package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Footprint.Phase;
import dev.polyinv.frontend.value.Header;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Which of the interpreter's objects lie behind which, and which of their cells it relies on. */
final class StateGraph {
    private final Program program;
    private final Client client;
    private final Footprint footprint;
    private final Set<Header> behindStatics;
    private final Map<List<Object>, Set<Header>> selected = new HashMap<>();
    private final Map<Header, Set<Header>> behind = new HashMap<>();

    StateGraph(Program program, Client client, Footprint footprint) {
        this.program = program;
        this.client = client;
        this.footprint = footprint;
        behindStatics = footprint.reachable(
                footprint.objects().stream().filter(Header::holdsStatics).toList());
    }

    Set<Header> behindStatics() {
        return behindStatics;
    }

    boolean isBehindStatics(Header object) {
        return behindStatics.contains(object);
    }

    List<Header> outsideObjects() {
        return footprint.objects().stream().filter(Header::isOutside).toList();
    }

    boolean isPermanentRoot(Header object) {
        return object.holdsStatics()
                || footprint.receivers.contains(object)
                || footprint.enumConstants.contains(object);
    }

    /** Whether there is anything behind an object that the interpreter relies on or has others write, or another receiver. */
    boolean leadsToState(Header object) {
        return !isPermanentRoot(object)
                && behind(object).stream()
                        .anyMatch(each -> program.isSubtype(each.type(), client.type())
                                || (each.isArray() && footprint.given.containsKey(each))
                                || footprint.storages(each).stream().anyMatch(this::isState));
    }

    boolean isState(Storage storage) {
        return storage.isMutable() && footprint.touched.containsKey(storage);
    }

    /** Whether the interpreter relies on a cell after the client has had a turn. */
    boolean isUsedLater(Storage storage) {
        return isState(storage) && footprint.touched.get(storage) != Phase.WHILE_IT_IS_MADE;
    }

    boolean leadsToLaterUse(Header object) {
        return behind(object).stream()
                .flatMap(each -> footprint.storages(each).stream())
                .anyMatch(this::isUsedLater);
    }

    Set<Header> behind(Header object) {
        return behind.computeIfAbsent(
                object, key -> footprint.reachable(List.of(object), storage -> true, each -> !isPermanentRoot(each)));
    }

    /** The objects that a use is about, if the reference that it starts from is one of these. */
    Set<Header> select(Set<Header> starts, Use use) {
        return selected.computeIfAbsent(
                List.of(starts, use.last(), use.elementsOnly()), key -> findSelected(starts, use));
    }

    private Set<Header> findSelected(Set<Header> starts, Use use) {
        Collection<Header> loaded = use.last().isEmpty()
                ? starts
                : starts.stream()
                        .flatMap(start -> behind(start).stream())
                        .flatMap(object -> footprint.contents(new Storage(object, use.last())).stream())
                        .toList();
        Predicate<Storage> isElements = storage ->
                storage.field().filter(field -> !program.isJdk(field.owner())).isEmpty();
        List<Header> first = loaded.stream()
                .flatMap(object -> use.elementsOnly()
                        ? footprint.storages(object).stream()
                                .filter(isElements)
                                .flatMap(storage -> footprint.contents(storage).stream())
                        : Stream.of(object))
                .filter(object -> !isPermanentRoot(object))
                .toList();
        return footprint.reachable(first, isElements, object -> !isPermanentRoot(object));
    }

    int lineOf(Method method) {
        return program.nest(client.type()).contains(method.owner()) ? method.line() : 0;
    }
}
