package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.symbolic.Value.EnumTerm;
import dev.polyinv.frontend.symbolic.Value.LongConstant;
import dev.polyinv.frontend.symbolic.Value.LongTerm;
import java.util.Optional;

/** A common view of the values that a cell can hold, which are all but references into the heap. */
public final class Scalars {
    private Scalars() {}

    /** The number that stands for a value in a system, if there is one. */
    public static Optional<Term> term(Value value) {
        if (value instanceof LongConstant constant) {
            return Optional.of(Term.of((double) constant.value()));
        } else if (value instanceof LongTerm wide) {
            return Optional.of(wide.rounded());
        } else if (value instanceof EnumTerm constant) {
            return Optional.of(constant.ordinal());
        }
        return value instanceof Term term ? Optional.of(term) : Optional.empty();
    }

    /** A value of the same sort as this one, for which the term stands. */
    public static Value withTerm(Value value, Term term) {
        if (term(value).equals(Optional.of(term))) {
            return value;
        } else if (value instanceof EnumTerm constant) {
            return new EnumTerm(constant.type(), term);
        }
        return isLong(value) ? new LongTerm(term) : term;
    }

    public static boolean isLong(Value value) {
        return value instanceof LongConstant || value instanceof LongTerm;
    }

    /** Equal for values that one cell can hold in turn. */
    static Object sort(Value value) {
        if (value instanceof EnumTerm constant) {
            return constant.type();
        } else if (value instanceof Term term) {
            return term.type();
        }
        return isLong(value) ? LongTerm.class : Value.Opaque.class;
    }
}
