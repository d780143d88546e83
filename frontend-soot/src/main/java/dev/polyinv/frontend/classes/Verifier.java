package dev.polyinv.frontend.classes;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicVerifier;

/**
 * Makes those of the JVM's checks that need no other class, so that later stages can rely on names, descriptors and the
 * types of operands.
 */
final class Verifier {
    /** Instructions times slots. The largest generated parsers stay well below it, and it fits a small heap. */
    private static final long MAX_FRAME_CELLS = 20_000_000;

    private static final String TYPE = "\\[*+(?:[ZBCSIJFD]|L[^;.\\[]++;)";
    private static final Pattern FIELD = Pattern.compile(TYPE);
    private static final Pattern METHOD = Pattern.compile("\\((?:" + TYPE + ")*+\\)(?:V|" + TYPE + ")");
    private static final Pattern CLASS = Pattern.compile("[^;.\\[]++|\\[" + TYPE);
    private static final Pattern MEMBER = Pattern.compile("[^;.\\[/]++");

    private Verifier() {}

    static void verify(ClassNode type) throws IOException {
        require(
                type.fields.stream().allMatch(field -> is(MEMBER, field.name) && is(FIELD, field.desc)),
                "a field is malformed");
        require(type.innerClasses.stream().allMatch(inner -> is(CLASS, inner.name)), "an inner class is malformed");
        for (MethodNode method : type.methods) {
            require(is(MEMBER, method.name) && is(METHOD, method.desc), "a method is malformed");
            if ((long) method.instructions.size() * (method.maxLocals + method.maxStack) > MAX_FRAME_CELLS) {
                throw new IOException("the instructions of " + method.name + " times its slots pass " + MAX_FRAME_CELLS
                        + ", the limit for a method");
            }
            require(
                    isWellFormed(method) && isWellTyped(type, method),
                    "the code of " + method.name + " doesn't verify");
        }
    }

    private static boolean isWellFormed(MethodNode method) {
        for (AbstractInsnNode instruction : method.instructions) {
            if (!isWellFormed(instruction)) {
                return false;
            }
        }
        return Objects.requireNonNullElse(method.localVariables, List.<LocalVariableNode>of()).stream()
                .allMatch(local -> local.name != null && is(FIELD, local.desc));
    }

    private static boolean isWellFormed(AbstractInsnNode instruction) {
        if (instruction instanceof FieldInsnNode field) {
            return is(CLASS, field.owner) && is(MEMBER, field.name) && is(FIELD, field.desc);
        } else if (instruction instanceof MethodInsnNode call) {
            return is(CLASS, call.owner) && is(MEMBER, call.name) && is(METHOD, call.desc);
        } else if (instruction instanceof InvokeDynamicInsnNode site) {
            return is(MEMBER, site.name)
                    && is(METHOD, site.desc)
                    && isWellFormed(site.bsm)
                    && Stream.of(site.bsmArgs)
                            .allMatch(each -> !(each instanceof Handle handle) || isWellFormed(handle));
        }
        return !(instruction instanceof TypeInsnNode named) || is(CLASS, named.desc);
    }

    private static boolean isWellFormed(Handle handle) {
        return is(CLASS, handle.getOwner())
                && is(MEMBER, handle.getName())
                && is(handle.getTag() <= Opcodes.H_PUTSTATIC ? FIELD : METHOD, handle.getDesc());
    }

    private static boolean isWellTyped(ClassNode owner, MethodNode method) {
        boolean bodiless = (method.access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) != 0;
        if (bodiless != (method.instructions.size() == 0)) {
            return false;
        }
        try {
            new Analyzer<>(new BasicVerifier()).analyze(owner.name, method);
            return true;
        } catch (AnalyzerException | RuntimeException | AssertionError e) {
            return false;
        }
    }

    private static boolean is(Pattern syntax, @Nullable String text) {
        return text != null && syntax.matcher(text).matches();
    }

    private static void require(boolean fine, String otherwise) throws IOException {
        if (!fine) {
            throw new IOException("the class file is damaged: " + otherwise);
        }
    }
}
