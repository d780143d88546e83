package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.annotation.Binding;
import dev.polyinv.frontend.annotation.Scope;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.objectweb.asm.Type;

/** A scope that is filled name by name. */
public final class Bindings implements Scope {
    private final Map<String, Binding> bound = new HashMap<>();
    private final Supplier<List<String>> offered;

    public Bindings(Supplier<List<String>> offered) {
        this.offered = offered;
    }

    public void put(String name, Binding binding) {
        bound.put(name, binding);
    }

    /** A constant of the source, or else a variable whose value is known. */
    public void putValue(String name, Value value, boolean isLiteral) {
        Constant number = (Constant) Scalars.term(value).orElseThrow();
        Binding literal =
                number.type().isWhole() ? new Binding.Whole(number.whole()) : new Binding.Constant(number.value());
        put(name, isLiteral ? literal : new Binding.Known(number.exactly(), number.type()));
    }

    public void putVariable(String name, int index, NumberType type, Type declared) {
        put(name, declared.getSort() == Type.BOOLEAN ? new Binding.Flag(index) : new Binding.Variable(index, type));
    }

    /** An empty fault leaves the name unknown. */
    void putFault(String name, String fault) {
        if (!fault.isEmpty()) {
            put(name, new Binding.Unusable(fault));
        }
    }

    @Override
    public Optional<Binding> lookup(Name name) {
        return Optional.ofNullable(bound.get(name.text()));
    }

    @Override
    public List<String> names() {
        return offered.get();
    }
}
