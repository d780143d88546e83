package dev.polyinv.certificate;

/** A claim about the states that runs reach, with what its proof rule needs. */
public sealed interface Fact
        permits AffineFact,
                BoxFact,
                CellFact,
                ConsequenceFact,
                ErrorFact,
                TwinFact,
                FlowpipeFact,
                HorizonFact,
                InductionFact,
                LureFact,
                PolytopeFact,
                RelationFact,
                ResidueFact,
                SplitFact,
                SublevelFact,
                TimedFact {}
