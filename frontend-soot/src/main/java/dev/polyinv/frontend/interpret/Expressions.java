package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.heap.Types;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.Hazards;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Risk.Act;
import dev.polyinv.frontend.value.Slot.Member;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.language.Hazard;
import dev.polyinv.model.NumberType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.objectweb.asm.Type;
import soot.Local;
import soot.jimple.ArrayRef;
import soot.jimple.AssignStmt;
import soot.jimple.BinopExpr;
import soot.jimple.CastExpr;
import soot.jimple.ClassConstant;
import soot.jimple.DoubleConstant;
import soot.jimple.FieldRef;
import soot.jimple.FloatConstant;
import soot.jimple.InstanceFieldRef;
import soot.jimple.InstanceInvokeExpr;
import soot.jimple.InstanceOfExpr;
import soot.jimple.IntConstant;
import soot.jimple.InvokeExpr;
import soot.jimple.LengthExpr;
import soot.jimple.LongConstant;
import soot.jimple.NegExpr;
import soot.jimple.NewArrayExpr;
import soot.jimple.NewExpr;
import soot.jimple.NewMultiArrayExpr;
import soot.jimple.NullConstant;
import soot.jimple.StringConstant;

/** Evaluates Shimple's expressions, other than calls, and assigns to its variables. */
final class Expressions {
    private final Workspace workspace;
    private final Store store;
    private final Numbers numbers;
    private final Conditions conditions;
    private final OpaqueCalls opaque;
    private final Map<FieldRef, Field> linked = new HashMap<>();

    Expressions(Workspace workspace, Store store, Conditions conditions, OpaqueCalls opaque) {
        this.store = store;
        this.conditions = conditions;
        this.opaque = opaque;
        numbers = new Numbers(workspace, store);
        this.workspace = workspace;
    }

    void assign(Machine machine, AssignStmt assignment) {
        write(machine, assignment.getLeftOp(), evaluate(machine, assignment.getRightOp()));
        machine.top().advance();
    }

    private void write(Machine machine, soot.Value target, Value value) {
        if (target instanceof Local local) {
            machine.top().registers[local.getNumber()] = value;
        } else if (target instanceof ArrayRef element) {
            Value array = evaluate(machine, element.getBase());
            Term index = term(machine, element.getIndex());
            store.elements().bounds().index(machine, array, index, Act.STORE);
            store.elements().write(machine, array, index, value);
        } else {
            Field field = link((FieldRef) target);
            store.memory().write(machine, owner(machine, (FieldRef) target), new Member(field), field.type(), value);
        }
    }

    /** The receiver first, if there is one. */
    List<Value> arguments(Machine machine, InvokeExpr call) {
        List<Value> arguments = new ArrayList<>();
        if (call instanceof InstanceInvokeExpr instance) {
            arguments.add(evaluate(machine, instance.getBase()));
        }
        call.getArgs().forEach(argument -> arguments.add(evaluate(machine, argument)));
        return arguments;
    }

    Value evaluate(Machine machine, soot.Value expression) {
        if (expression instanceof Local local) {
            return machine.top().get(local);
        } else if (expression instanceof soot.jimple.Constant constant) {
            return literal(machine, constant);
        } else if (expression instanceof BinopExpr binary) {
            return numbers.binary(
                    machine,
                    binary.getSymbol().trim(),
                    evaluate(machine, binary.getOp1()),
                    evaluate(machine, binary.getOp2()));
        } else if (expression instanceof NegExpr negation) {
            return numbers.negate(machine, evaluate(machine, negation.getOp()));
        } else if (expression instanceof CastExpr cast) {
            return cast(machine, evaluate(machine, cast.getOp()), Reference.typeOf(cast.getCastType()));
        } else if (expression instanceof FieldRef access) {
            Field field = link(access);
            return store.memory().read(machine, owner(machine, access), new Member(field), field.type());
        } else if (expression instanceof ArrayRef element) {
            Value array = evaluate(machine, element.getBase());
            Term index = term(machine, element.getIndex());
            store.elements().bounds().index(machine, array, index, Act.LOAD);
            return store.elements().read(machine, array, index);
        } else if (expression instanceof LengthExpr length) {
            return store.elements().length(machine, evaluate(machine, length.getOp()));
        } else if (expression instanceof InstanceOfExpr test) {
            String type = Reference.typeOf(test.getCheckType()).getInternalName();
            return Term.of(conditions.isInstance(machine, evaluate(machine, test.getOp()), type) ? 1 : 0);
        }
        return allocation(machine, expression);
    }

    private Value allocation(Machine machine, soot.Value expression) {
        if (expression instanceof NewExpr object) {
            String type = Reference.typeOf(object.getBaseType()).getInternalName();
            failIfAsserted(machine, type);
            opaque.use(machine, type);
            return store.memory().instantiate(machine, type, machine.top().site());
        } else if (expression instanceof NewArrayExpr array) {
            Type type = Type.getType("[" + Reference.typeOf(array.getBaseType()).getDescriptor());
            return store.elements().create(machine, type, List.of(term(machine, array.getSize())));
        }
        NewMultiArrayExpr array = (NewMultiArrayExpr) expression;
        List<Term> lengths =
                array.getSizes().stream().map(size -> term(machine, size)).toList();
        return store.elements().create(machine, Reference.typeOf(array.getBaseType()), lengths);
    }

    /** An {@code assert} makes its error only once its condition has failed. Nothing after the first hazard matters. */
    private void failIfAsserted(Machine machine, String type) {
        Hazards hazards = workspace.hazards();
        if (type.equals("java/lang/AssertionError")
                && hazards.counts(machine, Hazard.ASSERT)
                && Unfollowed.asserts(machine.top().code.method())) {
            hazards.fail(machine, hazards.risk(machine, Hazard.ASSERT, Act.ASSERT, Type.BOOLEAN_TYPE, Type.VOID_TYPE));
            throw new Environment.Impossible();
        }
    }

    private static Value literal(Machine machine, soot.jimple.Constant constant) {
        if (constant instanceof IntConstant number) {
            return Term.of(number.value);
        } else if (constant instanceof DoubleConstant number) {
            return Term.of(number.value);
        } else if (constant instanceof FloatConstant number) {
            return new Term.Constant(NumberType.FLOAT, number.value);
        } else if (constant instanceof LongConstant number) {
            return Term.of(number.value);
        } else if (constant instanceof StringConstant text) {
            return new Value.Text(text.value);
        } else if (constant instanceof NullConstant) {
            return new Value.Null();
        } else if (constant instanceof ClassConstant) {
            return Value.Opaque.OBJECT;
        }
        throw Obstacle.DYNAMIC_CONSTANT.at(machine.line(), machine.where()).refusal();
    }

    private Value cast(Machine machine, Value value, Type target) {
        if (target.getSort() < Type.ARRAY) {
            return numbers.cast(machine, value, target);
        }
        String failure = "java/lang/ClassCastException";
        Value object = store.statics().settle(machine, value);
        Optional<Boolean> fits = Types.fits(workspace, machine, object, target.getInternalName());
        String condition = "it is no " + Program.simpleName(target.getInternalName());
        if (fits.isEmpty() && object instanceof Value.Ref) {
            store.exceptions().risk(machine, failure, condition);
        } else if (fits.isEmpty()) {
            store.exceptions().riskIfHandled(machine, failure, condition);
        } else if (!fits.get()) {
            throw store.exceptions().raise(machine, failure);
        }
        return object instanceof Opaque unknown ? new Opaque(target, unknown.mayBeNull(), unknown.reason()) : object;
    }

    private Term term(Machine machine, soot.Value expression) {
        return machine.term(evaluate(machine, expression));
    }

    private Value owner(Machine machine, FieldRef access) {
        if (access instanceof InstanceFieldRef instance) {
            return evaluate(machine, instance.getBase());
        }
        opaque.use(machine, link(access).owner());
        return store.statics().holder(link(access).owner());
    }

    private Field link(FieldRef access) {
        return linked.computeIfAbsent(
                access,
                key -> workspace
                        .program()
                        .field(Reference.of(access.getFieldRef()), !(access instanceof InstanceFieldRef)));
    }
}
