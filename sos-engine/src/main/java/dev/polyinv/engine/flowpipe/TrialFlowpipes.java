package dev.polyinv.engine.flowpipe;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.FlowpipeFact.Leaf;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.flowpipe.Flowpipe;
import dev.polyinv.check.flowpipe.StartCell;
import dev.polyinv.check.flowpipe.StateSet;
import dev.polyinv.check.flowpipe.TaylorValue;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.work.Work;

/** Follows cells on trial, with the checker's own code, and counts the work. */
final class TrialFlowpipes {
    /** A set that is this many times wider than all that simulation saw won't come back. */
    private static final double ASTRAY = 200;

    /** A set whose remainders are within this share of what simulation saw is still being followed closely. */
    private static final double CLOSE = 0.02;

    /**
     * How a cell fared.
     *
     * @param miss the worst among its sets, or infinity if they weren't followed to the end
     * @param influence by symbol, how much of the sets' width is due to it
     * @param wantsLonger whether it fell short only at its end, or in a trap
     * @param wasNotTrapped whether it came as far as its traps, and they failed
     * @param exits how many sets came to a place where runs stop
     */
    record Trial(
            double miss,
            ImmutableDoubleArray influence,
            boolean wantsLonger,
            boolean wasNotTrapped,
            int arrivals,
            int exits,
            long work) {}

    private final Knowledge known;
    private final Flowpipe flowpipe;
    private final FlowpipeTarget aim;

    TrialFlowpipes(Knowledge known, Flowpipe flowpipe, FlowpipeTarget aim) {
        this.known = known;
        this.flowpipe = flowpipe;
        this.aim = aim;
    }

    /** @param allowance it is called off after this much work */
    Trial follow(StartCell start, Leaf leaf, double allowance) {
        long before = known.work().spent();
        Log log = new Log(start, known.work().atMost(allowance));
        boolean ended = true;
        try {
            flowpipe.follow(start, leaf, log);
        } catch (UnmetObligation rejection) {
            ended = false;
        }

        boolean wantsLonger = ended
                ? log.trappedMiss > Math.max(0, log.miss)
                : log.inTrap ? log.wasClose : !log.calledOff && log.isClose;
        return new Trial(
                ended ? Math.max(log.miss, log.trappedMiss) : Double.POSITIVE_INFINITY,
                ImmutableDoubleArray.copyOf(log.influence),
                wantsLonger,
                log.inTrap && !ended,
                log.arrivals,
                log.exits,
                known.work().spent() - before);
    }

    private final class Log implements Flowpipe.Observer {
        private final Work allowance;
        private final double[] influence;
        private double miss = Double.NEGATIVE_INFINITY;
        private double trappedMiss = Double.NEGATIVE_INFINITY;

        private int arrivals;
        private boolean calledOff;
        private boolean inTrap;
        private boolean isClose;
        private boolean wasClose;
        private boolean isTelling = true;
        private int exits;

        Log(StartCell start, Work allowance) {
            this.allowance = allowance;
            influence = new double[start.symbols().size()];
        }

        @Override
        public void arrive(StateSet set) throws UnmetObligation {
            double own = aim.miss(set);

            if (set.moment().lasting()) {
                trappedMiss = Math.max(trappedMiss, own);
            } else {
                miss = Math.max(miss, own);
            }
            calledOff = own == Double.POSITIVE_INFINITY;
            count(set);
        }

        @Override
        public void pass(StateSet set) throws UnmetObligation {
            wasClose |= !inTrap && isClose;
            inTrap = true;
            count(set);
        }

        private void count(StateSet set) throws UnmetObligation {
            int location = set.moment().location();
            arrivals++;
            boolean astray = false;
            // The slopes of a set that has grown coarse say little.
            isTelling &= arrivals == 1 || isClose;
            isClose = true;
            exits += flowpipe.goesOn(location) ? 0 : 1;
            for (int k = 0; k < known.system().dimension(); k++) {
                TaylorValue value = set.values().get(k);
                double scale = aim.scale(location, k);
                astray |= !known.system().variables().get(k).type().isWhole()
                        && aim.isFinite(location, k)
                        && !(value.range().width() <= ASTRAY * Math.max(1, scale));
                isClose &= !(value.range().isBounded() && value.model().remainder() > CLOSE * scale);
                for (int symbol = 0; isTelling && symbol < influence.length; symbol++) {
                    double share = Math.abs(value.model().slope(symbol)) / scale;
                    influence[symbol] += share < 1 ? share : 1;
                }
            }
            calledOff |= astray || allowance.isExhausted();
            UnmetObligation.unless(!calledOff, "the trial is called off");
        }
    }
}
