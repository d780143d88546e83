package dev.polyinv.frontend.code;

import dev.polyinv.frontend.reason.Obstacle;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import soot.G;
import soot.Scene;
import soot.SootClass;
import soot.SootMethod;
import soot.Type;
import soot.asm.AsmMethodSource;
import soot.asm.AsmUtil;
import soot.options.Options;
import soot.shimple.Shimple;

/**
 * Has Soot translate one method at a time to Shimple, which is Jimple in SSA form. Every optimisation is off: some change
 * a loop's meaning, and an interpreter needs no types. Soot therefore loads no class, and each local is a version of a slot.
 *
 * <p>Soot's state is global, so all users take turns. They share one scene, which holds no class of theirs.
 */
final class Shimplifier {
    /** The class of each method while it is translated, by which a scene is known to be ours. */
    private static final String HOST = "polyinv.Host";

    private boolean hasStarted;

    Code translate(Method method) {
        try {
            Markers markers = new Markers(method);
            MethodNode marked = markers.marked();
            AsmMethodSource source =
                    new AsmMethodSource(marked.maxLocals, marked.instructions, null, marked.tryCatchBlocks, null);
            synchronized (Shimplifier.class) {
                start();
                SootMethod stub = stub(method);
                try {
                    return new Code(method, Shimple.v().newBody(source.getBody(stub, "jb")), markers.targets());
                } finally {
                    stub.getDeclaringClass().removeMethod(stub);
                }
            }
        } catch (AnalyzerException | RuntimeException | AssertionError e) {
            throw Obstacle.MALFORMED
                    .at(method.line(), method, String.valueOf(e.getMessage()))
                    .refusal();
        }
    }

    void release() {
        synchronized (Shimplifier.class) {
            if (hasStarted && Scene.v().containsClass(HOST)) {
                G.reset();
            }
            hasStarted = false;
        }
    }

    private void start() {
        hasStarted = true;
        if (Scene.v().containsClass(HOST)) {
            return;
        }
        G.reset();
        Options options = Options.v();
        options.set_allow_phantom_refs(true);
        options.set_keep_line_number(true);
        options.set_ignore_resolving_levels(true);
        options.setPhaseOption("jb", "model-lambdametafactory:false");
        options.setPhaseOption("jb", "enabled:false");
        options.setPhaseOption("shimple", "node-elim-opt:false");
        // Any statement may throw, so no handler is dropped. The analysis only needs names for the JVM's own
        // exceptions.
        options.set_throw_analysis(Options.throw_analysis_pedantic);
        Scene scene = Scene.v();
        for (String type : scene.getBasicClasses()) {
            scene.getSootClassUnsafe(type, true);
        }
        scene.addClass(new SootClass(HOST));
    }

    private static SootMethod stub(Method method) {
        List<Type> types = AsmUtil.toJimpleDesc(method.descriptor(), com.google.common.base.Optional.absent());
        Type result = types.remove(types.size() - 1);
        SootMethod stub = new SootMethod("body", types, result, method.node().access & Opcodes.ACC_STATIC);
        Scene.v().getSootClass(HOST).addMethod(stub);
        return stub;
    }
}
