package dev.polyinv.campaign;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import dev.polyinv.analyzer.replay.Steps;
import dev.polyinv.campaign.compare.Coverage;
import dev.polyinv.campaign.compare.Disagreement;
import dev.polyinv.campaign.compare.Disagreement.Kind;
import dev.polyinv.campaign.compare.Objective;
import dev.polyinv.campaign.compare.ProofAudit;
import dev.polyinv.campaign.compare.Replay;
import dev.polyinv.campaign.compare.Script;
import dev.polyinv.campaign.generate.Program;
import dev.polyinv.campaign.run.Batch;
import dev.polyinv.campaign.run.Observation;
import dev.polyinv.campaign.run.RandomStimulus;
import dev.polyinv.engine.Engine;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Settings.Strategy;
import dev.polyinv.engine.Verdict;
import dev.polyinv.frontend.Bytecode;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.SelectionException;
import dev.polyinv.frontend.annotation.Subjects;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Puts the programs of one batch through the analyzer, and compares each stage with their real runs. */
final class Trial implements AutoCloseable {
    private static final int REPLAYED_RUNS = 6;
    private static final int REPLAYED_STEPS = 12;
    private static final int LONG_RUNS = 24;
    private static final int LONG_STEPS = 500;

    /** Left to itself, the engine would seldom get past its cheap provers within a short timeout. */
    private static final List<Strategy> STRATEGIES =
            List.of(Strategy.AUTO, Strategy.SOS, Strategy.AUTO, Strategy.CELLS);

    private final Plan plan;
    private final Batch batch;
    private final Subjects subjects;
    private final Frontend frontend;
    private final Counts counts;

    Trial(Plan plan, Batch batch, ClassRepository classes, Counts counts) {
        this.plan = plan;
        this.batch = batch;
        this.subjects = new Subjects(classes);
        this.frontend = new Frontend(classes);
        this.counts = counts;
    }

    Optional<Disagreement> run(Program program) {
        try {
            examine(program);
            return Optional.empty();
        } catch (Disagreement e) {
            return Optional.of(e);
        } catch (SelectionException | RuntimeException | AssertionError | VirtualMachineError e) {
            return Optional.of(new Disagreement(Kind.CRASH, Throwables.getStackTraceAsString(e)));
        }
    }

    @Override
    public void close() {
        frontend.close();
    }

    private void examine(Program program) throws Disagreement, SelectionException {
        counts.add("programs");
        if (batch.run(program, new RandomStimulus(program.seed()), LONG_STEPS).stream()
                .noneMatch(seen -> seen.values().length() == program.watched().size())) {
            // A claim about the result of a method that always throws is rightly invalid.
            counts.add("programs that never gave a result");
            return;
        }
        Optional<Extracted> extracted = extract(program, new Claim(Property.Kind.BOUND, Objective.text(program), 0));
        if (extracted.isEmpty()) {
            return;
        }
        counts.add("programs extracted");
        Replay replay = new Replay(program, extracted.get());
        for (int run = 0; run < REPLAYED_RUNS; run++) {
            replay.follow(batch.run(program, new RandomStimulus(program.seed() * REPLAYED_RUNS + run), REPLAYED_STEPS));
        }
        counts.add("observations matched bit for bit", replay.exact());
        counts.add("observations allowed through unmodelled values", replay.vague());
        if (plan.proves(program.seed())) {
            prove(program, extracted.get(), replay);
        }
        long covered = new Coverage(plan.arithmetic(), program.seed())
                .check(replay, extracted.get().system().dimension());
        counts.add("steps covered by a transition", covered);
    }

    private void prove(Program program, Extracted extracted, Replay replay) throws Disagreement, SelectionException {
        Verdict verdict = analyse(program, extracted, "bounds");
        if (!(verdict instanceof Verdict.Proved proved)) {
            confirm(verdict, Double.MAX_VALUE, program, extracted);
            return;
        }
        counts.add("bounds proved by " + proved.prover());
        List<Observation> seen = IntStream.range(0, LONG_RUNS)
                .mapToObj(
                        run -> batch.run(program, new RandomStimulus(~(program.seed() * LONG_RUNS + run)), LONG_STEPS))
                .flatMap(List::stream)
                .toList();
        ProofAudit audit = new ProofAudit(program, seen);
        audit.check(proved, replay);
        if (audit.falseBound().isPresent()) {
            refute(program, audit.falseBound().get());
        }
    }

    private void refute(Program program, double falseBound) throws Disagreement, SelectionException {
        String text = Objective.text(program) + " <= " + falseBound + "d";
        Extracted claim =
                extract(program, new Claim(Property.Kind.HOLDS, text, 0)).orElseThrow();
        Verdict verdict = analyse(program, claim, "false claims");
        if (verdict instanceof Verdict.Proved) {
            throw new Disagreement(Kind.WRONG_PROOF, text + " is proved, and a real run breaks it");
        }
        confirm(verdict, falseBound, program, claim);
    }

    private void confirm(Verdict verdict, double bound, Program program, Extracted claim) throws Disagreement {
        if (verdict instanceof Verdict.Violated violated) {
            Iterable<Bytecode.Step> run = Iterables.transform(
                    new Steps(claim.system(), violated.counterexample()),
                    step -> new Bytecode.Step(step.branch(), step.inputs()));
            counts.add(
                    claim.bytecode().confirm(run, Work.unlimited()) instanceof Bytecode.Confirmed
                            ? "counterexamples confirmed by the interpreter"
                            : "counterexamples left unconfirmed");
        }
        if (verdict instanceof Verdict.Violated violated
                && Script.determinesRun(violated.counterexample(), program, claim.system())) {
            Script.confirm(violated.counterexample(), bound, program, claim.system(), batch);
            counts.add("counterexamples replayed on the JVM");
        }
    }

    private Optional<Extracted> extract(Program program, Claim claim) throws Disagreement, SelectionException {
        Subject found = subjects.select(program.selector()).get(0);
        Subject subject = new Subject(
                found.name(),
                found.className(),
                found.method(),
                found.file(),
                found.line(),
                found.assumptions(),
                found.constants(),
                List.of(claim),
                program.watched());
        Extraction extraction = frontend.extract(subject, claim);
        if (extraction instanceof Extraction.Invalid invalid) {
            throw new Disagreement(Kind.WRONG_INVALID, invalid.reason());
        }
        if (extraction instanceof Extraction.Unsupported unsupported) {
            counts.add("programs unsupported: " + unsupported.construct());
            return Optional.empty();
        }
        Extracted sound = (Extracted) extraction;
        return Optional.of(new Extracted(
                plan.tampering().apply(sound.system()),
                sound.property(),
                sound.templates(),
                sound.assumptions(),
                sound.warnings(),
                sound.reportable(),
                sound.bytecode(),
                Optional.empty()));
    }

    private Verdict analyse(Program program, Extracted extracted, String label) throws Disagreement {
        Settings settings = new Settings(
                plan.arithmetic(),
                STRATEGIES.get(Math.floorMod(program.seed(), STRATEGIES.size())),
                Settings.Program.LOCAL,
                0,
                0);
        Verdict verdict = Engine.analyse(
                extracted.system(),
                extracted.property(),
                extracted.templates(),
                settings,
                Work.forTimeout(plan.timeout()),
                Progress.SILENT);
        if (verdict instanceof Verdict.Invalid invalid) {
            throw new Disagreement(Kind.WRONG_INVALID, invalid.reason());
        }
        counts.add(label + " " + verdict.getClass().getSimpleName().toLowerCase(Locale.ROOT));
        return verdict;
    }
}
