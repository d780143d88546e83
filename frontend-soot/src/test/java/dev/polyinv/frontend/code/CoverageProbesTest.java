package dev.polyinv.frontend.code;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;

import org.junit.jupiter.api.Test;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

class CoverageProbesTest {
    private static final int WHOLE = 6;

    @Test
    void jacocosCacheInAnInterfaceIsNotFilled() {
        assertEquals(1, instructionsLeft(ACC_INTERFACE, ACC_SYNTHETIC));
    }

    @Test
    void aFieldThatTheSourceDeclaresKeepsItsValue() {
        assertEquals(WHOLE, instructionsLeft(ACC_INTERFACE, 0));
        assertEquals(WHOLE, instructionsLeft(0, 0));
    }

    @Test
    void aClassWithoutJacocosGetterIsLeftAsItIs() {
        assertEquals(WHOLE, instructionsLeft(0, ACC_SYNTHETIC));
    }

    /** Of an initialiser that only fills the cache. */
    private static int instructionsLeft(int typeFlags, int fieldFlags) {
        ClassNode type = new ClassNode();
        type.visit(Opcodes.V1_8, typeFlags, "Demo", null, "java/lang/Object", null);
        type.visitField(ACC_STATIC | fieldFlags, "$jacocoData", "[Z", null, null);
        MethodVisitor code = type.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
        code.visitInsn(Opcodes.LCONST_1);
        code.visitLdcInsn("Demo");
        code.visitInsn(Opcodes.ICONST_3);
        code.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                "org/jacoco/agent/rt/internal/Offline",
                "getProbes",
                "(JLjava/lang/String;I)[Z",
                false);
        code.visitFieldInsn(Opcodes.PUTSTATIC, "Demo", "$jacocoData", "[Z");
        code.visitInsn(Opcodes.RETURN);
        return CoverageProbes.remove(type).methods.get(0).instructions.size();
    }
}
