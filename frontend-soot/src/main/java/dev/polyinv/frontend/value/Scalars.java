package dev.polyinv.frontend.value;

import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.model.NumberType;
import java.util.Optional;
import org.objectweb.asm.Type;

/** A common view of the values that a cell can hold, which are all but references into the heap. */
public final class Scalars {

    private Scalars() {}

    /** The number that stands for a value in a system, if there is one. */
    public static Optional<Term> term(Value value) {
        if (value instanceof EnumTerm constant) {
            return Optional.of(constant.ordinal());
        }
        return value instanceof Term term ? Optional.of(term) : Optional.empty();
    }

    /** A value of the same sort as this one, for which the term stands. */
    public static Value withTerm(Value value, Term term) {
        return value instanceof EnumTerm constant ? new EnumTerm(constant.type(), term) : term;
    }

    /** Equal for values that one cell can hold in turn. */
    public static Object sort(Value value) {
        if (value instanceof EnumTerm constant) {
            return constant.type();
        } else if (value instanceof Term term) {
            return term.type();
        }
        return Value.Opaque.class;
    }

    /** What a new field or element holds. */
    public static Value zero(Type type) {
        if (type.getSort() >= Type.ARRAY) {
            return new Value.Null();
        }
        return new Term.Constant(Path.numberType(type), 0);
    }

    /** The value of a boxed number or a string, as class files and the JDK hold them. */
    public static Value constant(Object boxed) {
        if (boxed instanceof Long value) {
            return Term.of(value);
        } else if (boxed instanceof Double value) {
            return Term.of(value);
        } else if (boxed instanceof Float value) {
            return new Term.Constant(NumberType.FLOAT, value);
        } else if (boxed instanceof Number value) {
            return Term.of(value.intValue());
        } else if (boxed instanceof Character value) {
            return Term.of(value);
        } else if (boxed instanceof Boolean value) {
            return Term.of(value ? 1 : 0);
        }
        return new Value.Text(boxed.toString());
    }
}
