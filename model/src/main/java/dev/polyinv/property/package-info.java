/**
 * Conditions over the reals: what users assume, and what they want proved. A condition is a conjunction of clauses, and
 * a clause is a disjunction of polynomial inequalities.
 */
@NullMarked
package dev.polyinv.property;

import org.jspecify.annotations.NullMarked;
