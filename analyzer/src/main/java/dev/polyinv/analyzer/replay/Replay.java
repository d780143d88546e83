package dev.polyinv.analyzer.replay;

import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.harm.Harm;
import java.util.List;
import java.util.Optional;

/**
 * Writes a run that breaks a property as a JUnit test, with literals that give each value bit for bit. The test runs the
 * real code, and needs only that and JUnit.
 */
public final class Replay {
    private Replay() {}

    /** The lines of a source file. The title is what the failure says of the property. */
    public static List<String> of(ClassRepository classes, Subject subject, String title, BytecodeWitness witness) {
        TestClass test = new TestClass(subject);
        Access access = new Access(classes, subject.className(), test);
        AssertionText assertion = new AssertionText(test, title, witness.breach());
        Hooks hooks = new Hooks(test, access, witness);
        hooks.patch(assertion);
        witness.breach().risk().ifPresent(risk -> new HazardHooks(test, access, title, risk).patch());
        new CallerText(test, access, subject, witness).write(assertion);
        return test.lines();
    }

    /** The lines of a test that does the harm through the public API. */
    public static List<String> of(ClassRepository classes, Harm harm) {
        Subject subject = new Subject(
                harm.className(),
                harm.className(),
                Optional.empty(),
                harm.file(),
                0,
                List.of(),
                List.of(),
                List.of(),
                List.of());
        TestClass test = new TestClass(subject);
        new HarmReplay(test, new Access(classes, harm.className(), test), classes, harm).write();
        return test.lines();
    }

    /** How many of a replay's lines come before the helpers, which are the same in each. */
    public static int ownLines(List<String> replay) {
        int helpers = replay.indexOf(TestClass.INDENT + TestClass.HELPERS);
        return helpers < 0 ? replay.size() : helpers - 1;
    }
}
