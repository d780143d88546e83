package dev.polyinv.frontend.annotation;

import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Formula;
import dev.polyinv.language.Name;
import dev.polyinv.language.Parser;
import dev.polyinv.property.Condition;
import java.util.List;

/** A parsed {@code @Assume}, or one of its conjuncts. */
public final class Assumption {
    private final String text;
    private final Formula formula;

    private Assumption(String text, Formula formula) {
        this.text = text;
        this.formula = formula;
    }

    public static Assumption parse(String text) throws ExpressionException {
        return new Assumption(text, Parser.formula(text));
    }

    /** All that the user wrote, also for a conjunct. */
    public String text() {
        return text;
    }

    /** Each use of a name. */
    public List<Name> names() {
        return formula.names().distinct().toList();
    }

    /** Parts that together say the same. They may hold at different times, as of a field and of a parameter. */
    public List<Assumption> conjuncts() {
        if (formula instanceof Formula.And and) {
            return and.operands().stream()
                    .flatMap(operand -> new Assumption(text, operand).conjuncts().stream())
                    .toList();
        }
        return List.of(this);
    }

    /** The two sides, if this has the form {@code a != b}. Else it is empty. */
    public List<Name> unequalNames() {
        return formula instanceof Formula.Not not
                        && not.operand() instanceof Formula.Comparison comparison
                        && comparison.relation() == Formula.Relation.EQUAL
                        && comparison.left() instanceof Name left
                        && comparison.right() instanceof Name right
                ? List.of(left, right)
                : List.of();
    }

    /** The exact meaning, except that {@code x <= 0.1} admits, and {@code x == 0.1} means, the 0.1 of x's type. */
    public Condition bind(Scope scope) throws ExpressionException {
        return new FormulaBinder(new TermBinder(text, scope), /* admitsNearest= */ true, name -> true)
                .bind(formula, true);
    }
}
