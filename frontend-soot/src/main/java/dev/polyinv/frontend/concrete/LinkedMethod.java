package dev.polyinv.frontend.concrete;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import dev.polyinv.frontend.code.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** A method that is ready to be evaluated. There is one for each. */
public final class LinkedMethod {
    /** Instructions from {@code from} up to {@code to} go to {@code target} when they throw this type, or any if it is null. */
    record Handler(int from, int to, int target, @Nullable String type) {}

    public final Method method;
    public final LinkedClass owner;

    /** With the receiver, if there is one. */
    final Type[] arguments;

    final int argumentSlots;
    final Type result;
    final int resultSlots;
    final int locals;

    /** Its locals and its operands. */
    final int slots;

    /** Whether it uses {@code ^}, {@code >>>} or a rotation, as hashes and generators do. */
    public final boolean mixesBits;

    final DecodedInstruction[] code;
    final ImmutableList<Handler> handlers;
    final @Nullable Intrinsic intrinsic;

    LinkedMethod(Method method, LinkedClass owner, @Nullable Intrinsic intrinsic) {
        this.method = method;
        this.owner = owner;
        this.intrinsic = intrinsic;
        arguments = Stream.concat(
                        method.isStatic() ? Stream.empty() : Stream.of(Type.getObjectType(owner.name)),
                        Arrays.stream(Type.getArgumentTypes(method.descriptor())))
                .toArray(Type[]::new);
        argumentSlots = Arrays.stream(arguments).mapToInt(Type::getSize).sum();
        result = method.returnType();
        resultSlots = result.getSize();
        locals = method.node().maxLocals;
        slots = locals + method.node().maxStack;
        mixesBits = method.instructions().anyMatch(node -> switch (node.getOpcode()) {
            case Opcodes.IXOR, Opcodes.LXOR, Opcodes.IUSHR, Opcodes.LUSHR -> true;
            default ->
                node instanceof MethodInsnNode call
                        && call.name.startsWith("rotate")
                        && call.owner.startsWith("java/lang/");
        });
        Map<LabelNode, Integer> positions = new HashMap<>();
        int position = 0;
        for (AbstractInsnNode node : method.node().instructions) {
            if (node instanceof LabelNode label) {
                positions.put(label, position);
            }
            position += node.getOpcode() < 0 ? 0 : 1;
        }
        Function<LabelNode, Integer> at = label -> requireNonNull(positions.get(label));
        List<DecodedInstruction> decoded = new ArrayList<>();
        int line = 0;
        for (AbstractInsnNode node : method.node().instructions) {
            if (node instanceof LineNumberNode number) {
                line = number.line;
            } else if (node.getOpcode() >= 0) {
                decoded.add(new DecodedInstruction(this, node, line, at));
            }
        }
        code = decoded.toArray(DecodedInstruction[]::new);
        handlers = method.node().tryCatchBlocks.stream()
                .map(block ->
                        new Handler(at.apply(block.start), at.apply(block.end), at.apply(block.handler), block.type))
                .collect(ImmutableList.toImmutableList());
    }

    public List<DecodedInstruction> instructions() {
        return List.of(code);
    }
}
