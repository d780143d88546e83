package dev.polyinv.frontend;

import dev.polyinv.work.Work;
import java.util.List;
import java.util.Map;

/** The code behind a system, which can be run on concrete values by the frontend's interpreter. */
public interface Bytecode {
    /** A branch of the system, as an index, with the values of its inputs. */
    record Step(int branch, Map<String, Double> inputs) {}

    /** What became of a run of the system that breaks the property. */
    sealed interface Confirmation {}

    /** The bytecode breaks the property too, on arguments and from an object that a caller can have. */
    record Confirmed(BytecodeWitness witness) implements Confirmation {}

    /** No arguments were found that make the bytecode do the same. */
    record Unconfirmed(boolean wasCutShort) implements Confirmation {}

    /** The run starts with its entry branch. It may be walked several times. */
    Confirmation confirm(Iterable<Step> run, Work work);

    /** A warning for each line where one of a few short runs wraps an integer, throws by accident or fails an assertion. */
    List<String> hazards(Work work);

    /** Searches by concrete runs, with all that the extraction has learned. It has no set-up to pay for. */
    Sighting sample(long statements, Work work);

    /** The same from scratch, which also follows what the extraction has given up on. */
    Sighting search(long statements, Work work);

    /** Whether the system stands for the elements of some array by a summary, so that none of its own runs reads one. */
    boolean summarisesArrays();
}
