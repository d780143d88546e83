package dev.polyinv.frontend.explore;

import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.symbolic.Call;
import dev.polyinv.frontend.symbolic.Machine;
import dev.polyinv.frontend.symbolic.Origin;
import dev.polyinv.frontend.symbolic.Scalars;
import dev.polyinv.frontend.symbolic.Term;
import dev.polyinv.frontend.symbolic.Value;
import dev.polyinv.language.Name;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.objectweb.asm.Type;

/** A call as an assumption writes it, such as {@code clock.elapsed()} or {@code read(2)}. */
record CallPattern(String receiver, String method, List<String> arguments) {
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
                receiver.replaceFirst("^this(\\.|$)", ""),
                call.method(),
                Splitter.on(',').omitEmptyStrings().splitToList(flat));
    }

    /** The constants give the value of a name such as {@code CHANNEL}, which the compiler has replaced by it. */
    boolean matches(Program program, Machine machine, Call call, Function<String, Optional<Term>> constants) {
        int sort = call.reference().returnType().getSort();
        if (!call.reference().name().equals(method)
                || sort == Type.VOID
                || sort >= Type.ARRAY
                || !matchesReceiver(machine, call)) {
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
            Optional<Double> number = Optional.ofNullable(Doubles.tryParse(written))
                    .or(() -> constants.apply(written).flatMap(CallPattern::valueOf));
            Optional<String> text = call.text().argument(k);
            same = (number.isPresent() && actual.isPresent())
                    ? actual.flatMap(CallPattern::valueOf)
                            .equals(number.map(actual.get().type()::cast))
                    : text.map(written.replaceFirst("^this\\.", "")::equals).orElse(!written.matches("[\\w.]+"));
        }
        return same;
    }

    private static Optional<Double> valueOf(Term term) {
        return term instanceof Term.Constant constant ? Optional.of(constant.value()) : Optional.empty();
    }

    private boolean matchesReceiver(Machine machine, Call call) {
        if (!call.hasReceiver()) {
            String owner = call.reference().owner().replace('/', '.').replace('$', '.');
            return receiver.isEmpty() || ("." + owner).endsWith("." + receiver);
        }
        String written = call.text().receiver();
        return receiver.equals(written.equals("this") ? "" : written)
                || (call.arguments().get(0) instanceof Value.Ref object
                        && machine.heap().header(object).origin() instanceof Origin.Outside outside
                        && outside.method().parameters().stream()
                                .anyMatch(parameter -> parameter.name().equals(outside.name())
                                        && parameter.names().contains(receiver)));
    }
}
