package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Risk.Act;
import dev.polyinv.language.Hazard;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Writes the test of a hazard. The JVM passes over most hazards in silence, so each such instruction of the method gets a
 * hook that tests its real operands. A failure is kept, since the code may catch it.
 */
record HazardHooks(TestClass test, Access access, String title, Risk risk) {
    private static final String HOOK = "checked";
    private static final List<String> OPERANDS = List.of("a", "b", "c", "d", "e", "f");
    private static final String CASTS = "IJ IF ID JI JF JD FI FJ FD DI DJ DF IB IC IS";

    /** The last statements of the run. One that makes no call may have failed in a static initialiser. */
    static List<String> conclusion(Optional<String> unused) {
        return Stream.concat(
                        unused.stream().map(type -> "Class.forName(" + Statements.quoted(type) + ");"),
                        Stream.of("assertTrue(failure == null, failure);"))
                .toList();
    }

    void patch() {
        test.use(TestClass.Helper.TRAP);
        test.hook(List.of("static String failure;"));
        test.hook(TestClass.block(
                "static void fail(String values)",
                List.of(
                        "failure = " + Statements.quoted(title + " fails: " + risk.spot()) + " + values;",
                        "assertTrue(false, failure);")));
        if (risk.call().isPresent()) {
            call(risk.call().get());
        } else if (risk.act() == Act.ASSERT) {
            hook(Type.VOID_TYPE, List.of(), List.of("fail(\"\");"));
            trap(Opcodes.NEW, "java/lang/AssertionError", false, "()V");
        } else if (risk.act() == Act.LOAD || risk.act() == Act.STORE) {
            element();
        } else {
            operator();
        }
    }

    /** The array and the index are copied to the top of the stack, from under a value if need be. */
    private void element() {
        hook(
                Type.VOID_TYPE,
                List.of("Object", "int"),
                List.of(
                        "int length = a == null ? 0 : java.lang.reflect.Array.getLength(a);",
                        "if (a != null && (b < 0 || b >= length)) fail(\": index \" + b + \", length \" + length);"));
        boolean isLoad = risk.act() == Act.LOAD;
        int[] copy = isLoad
                ? new int[] {Opcodes.DUP2}
                : risk.operand().getSize() == 1
                        ? new int[] {Opcodes.DUP_X2, Opcodes.POP, Opcodes.DUP2_X1}
                        : new int[] {Opcodes.DUP2_X2, Opcodes.POP2, Opcodes.DUP2_X2};
        trap(
                risk.operand().getOpcode(isLoad ? Opcodes.IALOAD : Opcodes.IASTORE),
                "",
                false,
                "(Ljava/lang/Object;I)V",
                copy);
    }

    private void operator() {
        Type type = risk.operand();
        Act act = risk.act();
        List<Type> operands = switch (act) {
            case CAST, NEGATE -> List.of(type);
            case SHIFT -> List.of(type, Type.INT_TYPE);
            default -> List.of(type, type);
        };
        String value = switch (act) {
            case CAST -> "(" + risk.result().getClassName() + ") a";
            case NEGATE -> "-a";
            default -> "a " + act.symbol + " b";
        };
        String descriptor = Type.getMethodDescriptor(risk.result(), operands.toArray(Type[]::new));
        hook(
                risk.result(),
                operands.stream().map(Type::getClassName).toList(),
                List.of(
                        "if (" + fails(value, OPERANDS.subList(0, operands.size())) + ") "
                                + fail(OPERANDS.subList(0, operands.size())),
                        "return " + value + ";"));
        trap(opcode(), "", true, descriptor);
        if (act == Act.ADD && type.equals(Type.INT_TYPE)) {
            trap(Opcodes.IINC, "", false, descriptor.replace(")I", ")V"));
            test.hook(List.of("public static void " + HOOK + "Step(int a, int b) { " + HOOK + "(a, b); }"));
        }
    }

    private int opcode() {
        return risk.act() == Act.CAST
                ? Opcodes.I2L
                        + CASTS.indexOf(risk.operand().getDescriptor()
                                        + risk.result().getDescriptor())
                                / "IJ ".length()
                : risk.operand()
                        .getOpcode(
                                switch (risk.act()) {
                                    case ADD -> Opcodes.IADD;
                                    case SUBTRACT -> Opcodes.ISUB;
                                    case MULTIPLY -> Opcodes.IMUL;
                                    case DIVIDE -> Opcodes.IDIV;
                                    case REMAINDER -> Opcodes.IREM;
                                    case SHIFT -> Opcodes.ISHL;
                                    default -> Opcodes.INEG;
                                });
    }

    /** The hook makes the call itself. A receiver that is a number is the first operand. */
    private void call(Reference callee) {
        int opcode = risk.method()
                .instructions()
                .filter(each -> each instanceof MethodInsnNode call
                        && Reference.of(call).equals(callee))
                .findFirst()
                .orElseThrow()
                .getOpcode();
        Type owner = Type.getObjectType(callee.owner());
        List<Type> types = new ArrayList<>(List.of(Type.getArgumentTypes(callee.descriptor())));
        boolean isStatic = opcode == Opcodes.INVOKESTATIC;
        if (!isStatic) {
            types.add(0, owner);
        }
        List<String> names = OPERANDS.subList(0, Math.min(types.size(), OPERANDS.size()));
        List<String> declared = types.stream().map(access::declaredType).toList();
        String made = (isStatic ? access.declaredType(owner) : names.get(0)) + "." + callee.name()
                + names.stream().skip(isStatic ? 0 : 1).collect(joining(", ", "(", ")"));
        String finish = (callee.returnType().getSort() == Type.VOID ? "" : "return ") + made + ";";
        List<String> numbers = new ArrayList<>();
        for (int k = 0; k < names.size(); k++) {
            boolean isNumber =
                    types.get(k).getClassName().matches("java\\.(lang\\.(?!Object)|util\\.concurrent\\.atomic\\.)\\w+");
            if (isNumber || types.get(k).getSort() < Type.ARRAY) {
                numbers.add(isNumber ? names.get(k) + "." + risk.operand().getClassName() + "Value()" : names.get(k));
            }
        }
        if (risk.act() == Act.ADD && numbers.size() == 1) {
            numbers.add(callee.name().contains("ecrement") ? "-1" : "1");
        }
        List<String> body;
        if (risk.hazard() == Hazard.EXCEPTION) {
            body = List.of(
                    "try {",
                    TestClass.INDENT + finish,
                    "} catch (ArithmeticException | IndexOutOfBoundsException | IllegalArgumentException thrown) {",
                    TestClass.INDENT + "fail(\": \" + thrown);",
                    TestClass.INDENT + "throw thrown;",
                    "}");
        } else {
            String value = risk.act() == Act.ADD ? String.join(" + ", numbers) : made;
            body = List.of("if (" + fails(value, numbers) + ") " + fail(numbers), finish);
        }
        hook(callee.returnType(), declared, body);
        trap(
                opcode,
                callee.name() + callee.descriptor(),
                true,
                Type.getMethodDescriptor(callee.returnType(), types.toArray(Type[]::new)));
    }

    /** A condition on the operands that holds just if the operation comes to the hazard. */
    private String fails(String value, List<String> operands) {
        String a = operands.get(0);
        String b = operands.get(operands.size() - 1);
        if (risk.hazard() == Hazard.EXCEPTION) {
            return b + " == 0";
        } else if (risk.hazard() == Hazard.NONFINITE) {
            return operands.stream()
                            .map(each -> "Double.isFinite(" + each + ") && ")
                            .collect(joining()) + "!Double.isFinite(" + value + ")";
        }
        boolean isInt = risk.result().getSort() != Type.LONG;
        String least = isInt ? "Integer.MIN_VALUE" : "Long.MIN_VALUE";
        return switch (risk.act()) {
            case ADD -> "(%1$s + %2$s < %1$s) != (%2$s < 0)".formatted(a, b);
            case SUBTRACT -> "(%1$s - %2$s > %1$s) != (%2$s < 0)".formatted(a, b);
            case MULTIPLY ->
                isInt
                        ? "(long) %1$s * %2$s != %1$s * %2$s".formatted(a, b)
                        : "Math.multiplyHigh(%1$s, %2$s) != (%1$s * %2$s) >> 63".formatted(a, b);
            case SHIFT -> "(%1$s << %2$s) >> %2$s != %1$s".formatted(a, b);
            case DIVIDE -> a + " == " + least + " && " + b + " == -1";
            case CAST ->
                risk.operand().getSort() == Type.FLOAT || risk.operand().getSort() == Type.DOUBLE
                        ? (isInt ? "!(%1$s > -0x1p31 - 1 && %1$s < 0x1p31)" : "!(%1$s >= -0x1p63 && %1$s < 0x1p63)")
                                .formatted(a)
                        : "(" + risk.result().getClassName() + ") " + a + " != " + a;
            default -> a + " == " + least;
        };
    }

    private static String fail(List<String> operands) {
        return "fail(\": \" + " + String.join(" + \", \" + ", operands) + ");";
    }

    private void hook(Type result, List<String> types, List<String> body) {
        test.hook(TestClass.block(
                "public static " + access.declaredType(result) + " " + HOOK
                        + IntStream.range(0, types.size())
                                .mapToObj(k -> types.get(k) + " " + OPERANDS.get(k))
                                .collect(joining(", ", "(", ")")),
                body));
    }

    /** @param replaces whether the hook takes the place of the instruction, and doesn't just come before it */
    private void trap(int opcode, String member, boolean replaces, String descriptor, int... before) {
        test.patch("trap(patcher, " + Hooks.place(risk.method()) + ", " + opcode + ", " + Statements.quoted(member)
                + ", " + replaces + ", "
                + Statements.quoted(opcode == Opcodes.IINC ? HOOK + "Step" : HOOK) + ", "
                + Statements.quoted(descriptor)
                + IntStream.of(before).mapToObj(each -> ", " + each).collect(joining()) + ");");
    }
}
