package dev.polyinv.language;

import java.util.List;
import java.util.stream.Stream;

/** A node of a syntax tree: a number or a condition. */
public sealed interface Expression permits NumberExpression, Formula {
    /** Where the node starts, as an index into the text. */
    int position();

    List<? extends Expression> operands();

    /** Each use of a name, in the order of the text. */
    default Stream<Name> names() {
        return operands().stream().flatMap(Expression::names);
    }
}
