package dev.polyinv.frontend.concrete;

/** What stands in for a method that is native, or not worth evaluating. */
interface Intrinsic {
    /** The receiver is the first argument. */
    Datum apply(Evaluator evaluator, Datum[] arguments);
}
