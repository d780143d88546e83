package dev.polyinv.frontend.explore;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** A call as an assumption writes it, such as {@code clock.elapsed()} or {@code read(2)}. */
record CallPattern(Name name, String receiver, String method, List<String> arguments) {
    static String methodOf(Name name) {
        return Iterables.getLast(name.steps()) instanceof Name.Call call ? call.method() : of(name).method;
    }

    static CallPattern of(Name name) {
        int last = name.steps().size() - 1;
        if (!(name.steps().get(last) instanceof Name.Call call)) {
            throw new Invalid("`" + name.text() + "` reads from the result of a call. Put the assumption on that"
                    + " method, about its `result`.");
        }
        String receiver = last == 0 ? "" : new Name(name.steps().subList(0, last), 0).text();
        String flat = call.arguments();
        while (flat.matches(".*\\([^()]*\\).*")) {
            flat = flat.replaceAll("\\([^()]*\\)", "?");
        }
        return new CallPattern(
                name,
                receiver.replaceFirst("^this(\\.|$)", ""),
                call.method(),
                Splitter.on(',').omitEmptyStrings().splitToList(flat));
    }

    /** The compiler has replaced a name such as {@code CHANNEL} by its value. */
    private boolean hasSignature(Program program, Machine machine, Call call, Names scope) {
        int sort = call.reference().returnType().getSort();
        if (!call.reference().name().equals(method) || sort == Type.VOID || sort >= Type.ARRAY) {
            return false;
        }
        List<Value> given = call.declaredArguments();
        if (arguments.isEmpty()) {
            // Empty parentheses stand for any arguments, unless there is an overload without.
            return given.isEmpty()
                    || program.ancestry(call.reference().owner()).stream()
                            .flatMap(owner -> program.methodsOf(owner).stream())
                            .noneMatch(other -> other.name().equals(method)
                                    && other.parameters().isEmpty());
        }
        boolean same = arguments.size() == given.size();
        for (int k = 0; same && k < given.size(); k++) {
            String written = arguments.get(k);
            Optional<Term> actual = Scalars.term(given.get(k));
            Optional<Term> literal = actual.flatMap(term -> literal(written, term.type(), scope));
            same = literal.isPresent()
                    ? isSameNumber(literal.get(), actual.get())
                    : isSameArgument(program, machine, call, k, written, scope);
        }
        return same;
    }

    /** The number that an argument of this type is written as. */
    private static Optional<Term> literal(String written, NumberType type, Names scope) {
        return Optional.ofNullable(Longs.tryParse(written.replaceFirst("[lL]$", "")))
                .<Term>map(Term::of)
                .or(() -> Optional.ofNullable(Doubles.tryParse(written)).map(Term::of))
                .or(() -> scope.literal(written))
                .filter(Term.Constant.class::isInstance)
                .map(term ->
                        type.isWhole() ? term : new Term.Constant(type, type.cast(((Term.Constant) term).value())));
    }

    private static boolean isSameNumber(Term written, Term actual) {
        return written.equals(actual)
                || (written instanceof Term.Constant a
                        && actual instanceof Term.Constant b
                        && b.type().isWhole()
                        && Double.isFinite(a.value())
                        && a.exactly().equals(b.exactly()));
    }

    /** How a call of this method, with these arguments, stands to the name. */
    enum Match {
        NO,
        YES,
        /** The annotated code has no such name, and a method that it calls writes the call this way. */
        BY_TEXT,
        /** An argument is an expression, of which the bytecode keeps no text, so the name can mean only one call. */
        BY_POSITION
    }

    Match matches(Program program, Machine machine, Call call, Names scope) {
        Match match = !hasSignature(program, machine, call, scope)
                ? Match.NO
                : call.hasReceiver() ? onObject(program, machine, call, scope) : onClass(program, machine, call, scope);
        return match != Match.NO && arguments.stream().anyMatch(CallPattern::isExpression) ? Match.BY_POSITION : match;
    }

    private static boolean isExpression(String argument) {
        return Doubles.tryParse(argument) == null && !argument.matches("[\\w.]+");
    }

    /** In another method, a variable of the annotated one is known only by its value. */
    private static boolean isSameArgument(
            Program program, Machine machine, Call call, int index, String written, Names scope) {
        Optional<String> text = call.text().argument(index);
        String root = written.split("\\.", 2)[0];
        if (isExpression(written)) {
            return text.isEmpty() && machine.frames.size() == 1;
        } else if (machine.frames.size() > 1
                && (machine.outermost().declares(root)
                        || ((scope.has(root) || root.equals(Machine.RECEIVER))
                                && (machine.top().code.method().declares(root) || !isOwnCode(program, machine))))) {
            return scope.value(written)
                    .equals(Optional.of(call.declaredArguments().get(index)));
        }
        String plain = written.replaceFirst("^this\\.", "");
        return text.equals(Optional.of(machine.top().code.method().declares(plain) ? written : plain));
    }

    private Match onClass(Program program, Machine machine, Call call, Names scope) {
        if (!receiver.isEmpty()) {
            String owner = call.reference().owner().replace('/', '.').replace('$', '.');
            return ("." + owner).endsWith("." + receiver) && !scope.has(Names.root(name)) ? Match.BY_TEXT : Match.NO;
        }
        Optional<String> declaring = scope.classWithMethod(method);
        if (declaring.isPresent()) {
            return program.resolve(declaring.get(), method, call.reference().descriptor())
                            .equals(call.target())
                    ? Match.YES
                    : Match.NO;
        }
        // The method is imported, or only called further down.
        List<String> called = machine.outermost()
                .instructions()
                .flatMap(each -> each instanceof MethodInsnNode named
                                && named.name.equals(method)
                                && each.getOpcode() == Opcodes.INVOKESTATIC
                        ? Stream.of(named.owner)
                        : Stream.empty())
                .toList();
        return called.isEmpty() || called.contains(call.reference().owner()) ? Match.BY_TEXT : Match.NO;
    }

    private Match onObject(Program program, Machine machine, Call call, Names scope) {
        Value object = call.arguments().get(0);
        String written = call.text().receiver();
        boolean isSameText = receiver.equals(written.equals(Machine.RECEIVER) ? "" : written);
        if (receiver.isEmpty() && scope.classWithMethod(method).isPresent()) {
            return object.equals(machine.roots.get(Machine.RECEIVER)) ? Match.YES : Match.NO;
        } else if (!receiver.isEmpty()) {
            Name owner = new Name(name.steps().subList(0, name.steps().size() - 1), 0);
            String root = Names.root(owner);
            Method caller = machine.top().code.method();
            boolean isLocal = machine.outermost().declares(root);
            boolean isField = root.equals(Machine.RECEIVER) || (!isLocal && scope.has(root));
            if (isLocal || isField) {
                Optional<Ref> named = scope.object(owner);
                boolean meansTheSame = isLocal
                        ? machine.frames.size() == 1
                        : named.isEmpty()
                                && isOwnCode(program, machine)
                                && !caller.declares(receiver.split("[.\\[]", 2)[0]);
                return named.equals(Optional.of(object)) || (isSameText && meansTheSame) ? Match.YES : Match.NO;
            }
        }
        return isSameText ? Match.BY_TEXT : Match.NO;
    }

    /** Whether the code that makes a call has the fields that the assumption names: it runs on the receiver, or is static. */
    private static boolean isOwnCode(Program program, Machine machine) {
        Method caller = machine.top().code.method();
        return program.isSubtype(machine.outermost().owner(), caller.owner())
                && (machine.frames.size() == 1
                        || caller.isStatic()
                        || machine.top().slot(0).equals(machine.receiver()));
    }
}
