package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.language.Name;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * Keeps what {@code old} stands for among a machine's roots. Until a value has been kept its name has none, so what is
 * said of it doesn't apply.
 */
final class History {
    private static final String ROOT = "(before) ";
    private static final String ON_ENTRY = "entry";

    private final Plan plan;
    private final List<Name> names;
    private final Map<String, Type> types = new LinkedHashMap<>();

    History(Plan plan) {
        this.plan = plan;
        names = plan.watched().stream().filter(Name::isOld).toList();
    }

    /** Whether the property names an old value. */
    boolean isNamed() {
        return !names.isEmpty();
    }

    /** Whether a name is that of a number which each call has anew. Its old value is that of the last call that returned. */
    static boolean isOfOneCall(Name name, Method method) {
        return (Names.root(name).equals(Names.RESULT) && method.returnType().getSort() != Type.VOID)
                || (name.current().steps().size() == 1
                        && method.parameters().stream()
                                .anyMatch(each -> each.names().contains(Names.root(name))));
    }

    /** A call starts. A loop method's visits are counted anew. */
    void enter(Machine machine, Method method, Names scope) {
        if (plan.form() == Usage.LOOP) {
            machine.roots.keySet().removeIf(root -> root.startsWith(ROOT));
        } else {
            keep(
                    machine,
                    ON_ENTRY,
                    names.stream().filter(name -> plan.form() == Usage.CLASS || !isOfOneCall(name, method)),
                    scope);
        }
    }

    /** A call has returned. Its assumptions may name old values too. */
    void returned(Machine machine, Method method, Stream<Name> assumed, Names scope) {
        keep(
                machine,
                method.label(),
                Stream.concat(assumed, plan.form() == Usage.STEP ? names.stream() : Stream.empty())
                        .filter(name -> name.isOld() && isOfOneCall(name, method)),
                scope);
    }

    /** A call has ended, in any way. */
    void leave(Machine machine) {
        names.forEach(name -> machine.roots.remove(ROOT + ON_ENTRY + " " + name.text()));
    }

    void visit(Machine machine, Loop loop, Names scope) {
        keep(machine, "loop " + loop.head(), names.stream(), scope);
    }

    /** The old values within a call, by their names. */
    Map<String, Found> of(Machine machine, Method method) {
        Map<String, Found> values = kept(machine, ON_ENTRY);
        kept(machine, method.label()).forEach(values::putIfAbsent);
        return values;
    }

    Map<String, Found> of(Machine machine, Loop loop) {
        return kept(machine, "loop " + loop.head());
    }

    private void keep(Machine machine, String time, Stream<Name> wanted, Names scope) {
        wanted.forEach(name -> {
            String root = ROOT + time + " " + name.text();
            Found now = scope.meaning(name.current()).numbers().stream()
                    .findFirst()
                    .orElseGet(() -> new Found(
                            machine.path.unknown(
                                    name.text(),
                                    Type.DOUBLE_TYPE,
                                    Obstacle.UNKNOWN_OBJECT.at(machine.line(), "`" + name.text() + "`")),
                            Type.DOUBLE_TYPE));
            machine.roots.put(root, now.value());
            types.put(root, now.type());
        });
    }

    private Map<String, Found> kept(Machine machine, String time) {
        Map<String, Found> values = new LinkedHashMap<>();
        String prefix = ROOT + time + " ";
        types.forEach((root, type) -> {
            Value value = machine.roots.get(root);
            if (value != null && root.startsWith(prefix)) {
                values.put(root.substring(prefix.length()), new Found(value, type));
            }
        });
        return values;
    }
}
