package dev.polyinv.check;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Location;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Variable;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Property;
import dev.polyinv.transition.Detail;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ProofTest {
    /** Three variables are 1 where they exist. Only {@code kept} exists at the second location. */
    private static Proof proof() throws UnmetObligation {
        List<Instruction> body = List.of(new Constant(NumberType.DOUBLE, 0), new Constant(NumberType.DOUBLE, 1));
        Pps system = new Pps(
                Stream.of("named", "kept", "local")
                        .map(name -> new Variable(name, NumberType.DOUBLE))
                        .toList(),
                List.of(new Location("loop", 0, List.of(0, 1, 2)), new Location("after", 0, List.of(1))),
                List.of(
                        new Branch("", Branch.ENTRY, 0, body, List.of(1, 1, 1)),
                        new Branch("", 0, 1, body, List.of(0, 1, 0))));
        Property property = new Property(
                Property.Kind.BOUNDED,
                List.of(
                        new Property.Site(0, ImmutableSortedSet.of(0), Condition.TRUE),
                        new Property.Site(1, ImmutableSortedSet.of(), Condition.TRUE)),
                Optional.empty());
        BoxFact boxes = new BoxFact(
                Detail.RANGES_ONLY,
                List.of(
                        new BoxFact.Place(0, Box.of(Interval.ONE, Interval.ONE, Interval.ONE)),
                        new BoxFact.Place(1, Box.of(Interval.ZERO, Interval.ONE, Interval.ZERO))));
        return Checker.check(
                system, property, new Certificate(Arithmetic.JVM, List.of(boxes), OptionalDouble.empty()), () -> false);
    }

    @Test
    void givesNoRangeForAVariableThatIsNeitherNamedNorLiveEverywhere() throws UnmetObligation {
        assertEquals(Map.of("named", Interval.ONE, "kept", Interval.ONE), proof().ranges());
    }

    @Test
    void theInvariantMentionsOnlyWhatMayBeShown() throws UnmetObligation {
        assertEquals("1 <= kept <= 1", InvariantText.of(proof(), "kept"::equals));
    }
}
