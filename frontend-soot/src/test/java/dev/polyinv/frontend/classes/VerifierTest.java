package dev.polyinv.frontend.classes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** ASM reads a constant index of zero as null. */
class VerifierTest {
    private static String fault(ClassNode type) {
        return assertThrows(IOException.class, () -> Verifier.verify(type)).getMessage();
    }

    private static ClassNode linking(String target) {
        ClassNode type = new ClassNode();
        MethodNode method = new MethodNode(Opcodes.ACC_STATIC, "run", "()V", null, null);
        method.visitInvokeDynamicInsn(
                "call",
                "()V",
                new Handle(Opcodes.H_INVOKESTATIC, "A", "link", "()V", false),
                new Handle(Opcodes.H_INVOKESTATIC, target, "body", "()V", false));
        method.visitInsn(Opcodes.RETURN);
        type.methods.add(method);
        return type;
    }

    @Test
    void refusesAnInnerClassWithNoName() {
        ClassNode type = new ClassNode();
        type.visitInnerClass(null, "A", "B", 0);
        assertEquals("the class file is damaged: an inner class is malformed", fault(type));
    }

    @Test
    void refusesALambdaWhoseBodyHasNoClass() throws IOException {
        Verifier.verify(linking("A"));
        assertEquals("the class file is damaged: the code of run doesn't verify", fault(linking(null)));
    }
}
