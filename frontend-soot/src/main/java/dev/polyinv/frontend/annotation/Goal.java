package dev.polyinv.frontend.annotation;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.language.Expression;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Formula;
import dev.polyinv.language.Hazard;
import dev.polyinv.language.InvariantElements;
import dev.polyinv.language.Name;
import dev.polyinv.language.NumberExpression;
import dev.polyinv.language.Parser;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Property.Kind;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.TooLargeException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** A parsed claim. It has its exact real meaning, with no exception. */
public final class Goal {
    private final Claim claim;
    private final Expression expression;

    private Goal(Claim claim, Expression expression) {
        this.claim = claim;
        this.expression = expression;
    }

    public static Goal parse(Claim claim) throws ExpressionException {
        Horizon horizon = claim.horizon();
        Optional<String> fault = claim.fault()
                .or(() -> InvariantElements.horizonFault(
                        horizon.after(), horizon.within(), claim.kind() == Kind.SETTLES));
        if (fault.isPresent()) {
            throw new ExpressionException(fault.get());
        } else if (claim.kind() == Kind.SAFE && horizon.after() != 0) {
            throw new ExpressionException(
                    "safety can't be asked `after` a step, since what follows a hazard means nothing. Leave `after` out.");
        } else if (claim.kind() == Kind.SAFE) {
            Hazard.allBut(claim.text());
        }
        return new Goal(
                claim,
                switch (claim.kind()) {
                    case HOLDS, AVOID, SETTLES -> Parser.formula(claim.text());
                    case BOUND, ERROR -> Parser.term(claim.text());
                    case BOUNDED, SAFE -> new Formula.And(List.of(), 0);
                });
    }

    /** An expression whose range is wanted. It is the goal's {@link #objective}. */
    public static Goal template(String text) throws ExpressionException {
        return parse(new Claim(Kind.BOUND, text, 0));
    }

    /** What is ruled out, if it is a claim of safety. */
    public Optional<Set<Hazard>> hazards() {
        return claim.kind() == Kind.SAFE
                ? Optional.of(Invalid.unless(() -> Hazard.allBut(claim.text())))
                : Optional.empty();
    }

    public boolean asksForError() {
        return claim.kind() == Kind.ERROR;
    }

    /** Each use of a name. */
    public List<Name> names() {
        return expression.names().distinct().toList();
    }

    /** The demand at one location. For kind {@code BOUNDED} it is empty: the caller chooses the variables. */
    public Property.Site site(int location, Scope scope) throws ExpressionException {
        return site(location, scope, name -> true);
    }

    /** The same where only some names have values, as before the first call. */
    public Property.Site site(int location, Scope scope, Predicate<Name> exists) throws ExpressionException {
        TermBinder terms = new TermBinder(claim.text(), scope);
        Condition condition = expression instanceof Formula formula
                ? new FormulaBinder(terms, /* admitsNearest= */ false, exists).bind(formula, claim.kind() != Kind.AVOID)
                : names().stream().allMatch(exists) ? defined((NumberExpression) expression, terms) : Condition.TRUE;
        return new Property.Site(location, terms.variables(names()), condition);
    }

    private static Condition defined(NumberExpression term, TermBinder terms) throws ExpressionException {
        terms.bind(term);
        try {
            return terms.radicals().eliminate(Condition.TRUE);
        } catch (TooLargeException e) {
            throw terms.tooLarge(term, e);
        }
    }

    /** Present for a number, unless it has a root or divides by a variable. */
    public Optional<Quantity> objective(Scope scope) throws ExpressionException {
        TermBinder terms = new TermBinder(claim.text(), scope);
        return expression instanceof NumberExpression term
                ? Optional.of(terms.bind(term)).filter(value -> terms.radicals().isEmpty())
                : Optional.empty();
    }

    /** For a number that has no {@link #objective}: the system with a last variable that is at least as large at the sites. */
    public Pps overestimate(Pps system, Set<Integer> sites, Scope scope) throws ExpressionException {
        return Overestimate.add(
                system,
                sites,
                "(" + claim.text().strip() + ")",
                (NumberExpression) expression,
                new TermBinder(claim.text(), scope));
    }

    public Horizon horizon() {
        return claim.horizon();
    }

    /** Whether it asks from which step on its condition holds. */
    public boolean settles() {
        return claim.kind() == Kind.SETTLES;
    }
}
