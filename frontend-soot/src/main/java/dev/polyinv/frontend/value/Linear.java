package dev.polyinv.frontend.value;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.model.NumberType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;

/** An int as a constant plus multiples of other terms. It wraps around as ints do, so it is exact. */
public record Linear(ImmutableMap<Term, Integer> multiples, int constant) {
    private static final Linear ZERO = new Linear(ImmutableMap.of(), 0);

    public static Linear of(Term term) {
        Map<Term, Linear> forms = new HashMap<>();
        Term.closure(List.of(term)).forEach(part -> forms.put(part, formOf(part, forms)));
        return forms.getOrDefault(term, ZERO);
    }

    private static Linear formOf(Term term, Map<Term, Linear> forms) {
        Linear atom = new Linear(ImmutableMap.of(term, 1), 0);
        if (term.type() != NumberType.INT) {
            return atom;
        } else if (term instanceof Term.Constant constant) {
            return new Linear(ImmutableMap.of(), (int) constant.value());
        } else if (term instanceof Term.Op op && op.operands().size() == 2) {
            Linear a = forms.getOrDefault(op.operands().get(0), ZERO);
            Linear b = forms.getOrDefault(op.operands().get(1), ZERO);
            return switch (op.operation()) {
                case ADD -> a.plus(1, b);
                case SUBTRACT -> a.minus(b);
                case MULTIPLY -> {
                    if (a.multiples.isEmpty()) {
                        yield ZERO.plus(a.constant, b);
                    }
                    yield b.multiples.isEmpty() ? ZERO.plus(b.constant, a) : atom;
                }
                default -> atom;
            };
        }
        return atom;
    }

    public Linear minus(Linear other) {
        return plus(-1, other);
    }

    /** This, plus a multiple of another. */
    public Linear plus(int factor, Linear other) {
        Map<Term, Integer> sum = new LinkedHashMap<>(multiples);
        other.multiples.forEach((term, multiple) -> sum.merge(term, factor * multiple, Integer::sum));
        sum.values().removeIf(multiple -> multiple == 0);
        return new Linear(ImmutableMap.copyOf(sum), constant + factor * other.constant);
    }

    public Linear substitute(Function<Term, Linear> replacement) {
        Linear result = new Linear(ImmutableMap.of(), constant);
        for (Map.Entry<Term, Integer> each : multiples.entrySet()) {
            result = result.plus(each.getValue(), replacement.apply(each.getKey()));
        }
        return result;
    }

    public OptionalInt asConstant() {
        return multiples.isEmpty() ? OptionalInt.of(constant) : OptionalInt.empty();
    }
}
