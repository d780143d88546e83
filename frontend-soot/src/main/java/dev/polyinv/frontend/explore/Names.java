package dev.polyinv.frontend.explore;

import com.google.common.collect.Iterables;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.language.Name;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Finds what the names of an annotation mean in one state of a machine, by Java's rules of scope. */
public final class Names {
    public static final String RESULT = "result";

    /** A value with its declared type and, if it is in the heap, its cell. */
    record Found(Value value, Type type, Optional<Cell> cell) {
        Found(Value value, Type type) {
            this(value, type, Optional.empty());
        }

        /** Whether it is a {@code static final} field. */
        boolean isLiteral() {
            return cell.filter(at -> at.slot instanceof Slot.Member member
                            && member.field().isStatic()
                            && member.isFinal())
                    .isPresent();
        }
    }

    record Cell(Ref object, Slot slot) {}

    /**
     * All that a name stands for.
     *
     * @param numbers the values that exist now: one, or for a name with {@code []} any number
     * @param buffers the names under which further elements will be supplied
     * @param outside the things from outside that the name passes through
     * @param fault why the name is no number, as a sentence; an empty one if it is unknown
     */
    record Meaning(List<Found> numbers, List<Outside> buffers, List<Outside> outside, Optional<String> fault) {
        static Meaning blank() {
            return new Meaning(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), Optional.empty());
        }
    }

    private static final class Unusable extends Exception {
        private static final long serialVersionUID = 1;

        /** What the name stands for, if the fault is only that this is no number. */
        private final transient Optional<Ref> object;

        Unusable(String reason) {
            this(reason, Optional.empty());
        }

        Unusable(String reason, Optional<Ref> object) {
            super(reason, null, false, false);
            this.object = object;
        }
    }

    private final Program program;
    private final Workspace workspace;
    private final Store store;
    private final Machine machine;
    private final String type;
    private final Optional<Value> receiver;
    private final Map<String, Found> variables;

    Names(
            Workspace workspace,
            Store store,
            Machine machine,
            String type,
            Optional<Value> receiver,
            Map<String, Found> variables) {
        this.program = workspace.program();
        this.store = store;
        this.workspace = workspace;
        this.machine = machine;
        this.type = type;
        this.receiver = receiver;
        this.variables = variables;
    }

    static String root(Name name) {
        return name.steps().get(0) instanceof Name.Member member ? member.identifier() : "";
    }

    public static boolean isCall(Name name) {
        return Iterables.any(name.steps(), Name.Call.class::isInstance);
    }

    public static boolean isEachElement(Name name) {
        return Iterables.any(name.steps(), Name.EachElement.class::isInstance);
    }

    Meaning meaning(Name name) {
        Meaning meaning = Meaning.blank();
        try {
            start(name, meaning);
            return meaning;
        } catch (Unusable e) {
            return new Meaning(List.of(), List.of(), List.of(), Optional.of(String.valueOf(e.getMessage())));
        }
    }

    /** The array or object that a name stands for, if it is one. */
    Optional<Ref> object(Name name) {
        try {
            start(name, Meaning.blank());
            return Optional.empty();
        } catch (Unusable e) {
            return e.object;
        }
    }

    /** The value of a {@code static final} constant, given as {@code NAME} or {@code Type.NAME}. */
    Optional<Term> literal(String text) {
        return number(text).filter(Found::isLiteral).flatMap(found -> Scalars.term(found.value()));
    }

    /** The value of a variable or a field, given with dots. */
    Optional<Value> value(String text) {
        return number(text).map(Found::value);
    }

    private Optional<Found> number(String text) {
        List<Name.Step> steps = Stream.of(text.split("\\.", -1))
                .<Name.Step>map(Name.Member::new)
                .toList();
        return meaning(new Name(steps, 0)).numbers().stream().findFirst();
    }

    /** The code reads a flag that others may set as an input, so its cell says nothing. */
    void requireSteady(Found found) {
        found.cell().ifPresent(cell -> {
            if (!machine.isConcrete()
                    && cell.slot instanceof Slot.Member member
                    && member.field().isFlag()
                    && workspace.effects().isRacy(Storage.of(machine.heap.header(cell.object), member))) {
                throw Obstacle.VOLATILE.at(0, member.field()).refusal();
            }
        });
    }

    /** Whether an identifier is a variable or a field here. */
    boolean has(String identifier) {
        return variables.containsKey(identifier)
                || enclosing(type).stream()
                        .anyMatch(owner -> program.field(owner, identifier).isPresent());
    }

    /** The innermost class that has a method of this name, which is the one that a call with no qualifier means. */
    Optional<String> classWithMethod(String name) {
        return enclosing(type).stream()
                .filter(owner -> program.ancestry(owner).stream()
                        .flatMap(each -> program.methodsOf(each).stream())
                        .anyMatch(method -> method.name().equals(name)))
                .findFirst();
    }

    /** The names to offer to someone who wrote an unknown one. */
    List<String> inScope() {
        Set<String> names = new LinkedHashSet<>();
        Set<Found> listed = new LinkedHashSet<>();
        variables.forEach((name, found) -> {
            if (!name.matches("(arg|local)\\d+") || !listed.contains(found)) {
                listed.add(found);
                offer(name, found.type, names);
            }
        });
        for (Field field : program.allFieldsOf(type)) {
            if (!field.has(Opcodes.ACC_SYNTHETIC)
                    && !program.isJdk(field.owner())
                    && (field.isStatic() || receiver.isPresent())) {
                offer((variables.containsKey(field.name()) ? "this." : "") + field.name(), field.type(), names);
            }
        }
        return List.copyOf(names);
    }

    private void offer(String name, Type declared, Set<String> names) {
        if (declared.getSort() == Type.OBJECT && !program.has(declared.getInternalName(), Opcodes.ACC_ENUM)) {
            List<String> members = program.allFieldsOf(declared.getInternalName()).stream()
                    .filter(field -> !field.isStatic() && !field.isReference() && !program.isJdk(field.owner()))
                    .map(field -> name + "." + field.name())
                    .toList();
            names.addAll(members.isEmpty() ? List.of(name) : members);
        } else {
            names.add(declared.getSort() == Type.ARRAY ? name + "[0]".repeat(declared.getDimensions()) : name);
        }
    }

    private void start(Name name, Meaning meaning) throws Unusable {
        String root = root(name);
        Found variable = variables.get(root);
        if (isCall(name)) {
            throw new Unusable("`" + name.text()
                    + "` is a call, which only an assumption can name. Keep its value in a variable.");
        } else if (name.isOld()) {
            start(name.current(), Meaning.blank()); // It may be misspelt.
            Optional.ofNullable(variables.get(name.text())).ifPresent(meaning.numbers::add);
            return;
        } else if (variable != null) {
            follow(variable, name, 1, meaning);
            return;
        } else if (root.equals("this") && receiver.isPresent()) {
            follow(new Found(receiver.get(), Type.getObjectType(type)), name, 1, meaning);
            return;
        }
        Optional<Value> instance = receiver;
        for (String owner : enclosing(type)) {
            Optional<Field> field = program.field(owner, root);
            if (field.isPresent()) {
                follow(read(field.get(), instance, name), name, 1, meaning);
                return;
            }
            instance = instance.flatMap(inner -> outer(owner, inner));
        }
        startAtClass(name, meaning);
    }

    /** A name such as {@code Filter.GAIN} or {@code com.acme.Filter.GAIN}. */
    private void startAtClass(Name name, Meaning meaning) throws Unusable {
        List<String> words = new ArrayList<>();
        for (Name.Step step : name.steps()) {
            if (!(step instanceof Name.Member member)) {
                break;
            }
            Optional<Field> field = classNamed(words).flatMap(owner -> program.field(owner, member.identifier()));
            if (field.isPresent() && field.get().isStatic()) {
                follow(read(field.get(), Optional.empty(), name), name, words.size() + 1, meaning);
                return;
            }
            words.add(member.identifier());
        }
        throw new Unusable("");
    }

    /** Class files keep no imports, so a simple name may be that of any one input class. */
    private Optional<String> classNamed(List<String> words) {
        if (words.isEmpty()) {
            return Optional.empty();
        }
        String nested = String.join("$", words);
        List<String> inputs = program.named(words.get(words.size() - 1));
        return Stream.of(
                        enclosing(type).stream().map(owner -> owner + "$" + nested),
                        Stream.of(Program.packageOf(type) + nested, String.join("/", words), "java/lang/" + nested),
                        inputs.size() == 1 ? inputs.stream() : Stream.<String>empty())
                .flatMap(candidates -> candidates)
                .filter(candidate -> program.type(candidate).isPresent())
                .findFirst();
    }

    private static List<String> enclosing(String type) {
        List<String> types = new ArrayList<>();
        for (int end = type.length(); end > 0; end = type.lastIndexOf('$', end - 1)) {
            types.add(type.substring(0, end));
        }
        return types;
    }

    private Optional<Value> outer(String owner, Value inner) {
        return program.fieldsOf(owner).stream()
                .filter(field -> field.name().startsWith("this$") && inner instanceof Ref)
                .map(field -> at((Ref) inner, new Slot.Member(field), field.type()).value)
                .findFirst();
    }

    private Found read(Field field, Optional<Value> instance, Name name) throws Unusable {
        if (field.isStatic() || instance.equals(receiver)) {
            workspace.footprint().name(field, true);
        }
        if (field.isStatic()) {
            return at(store.statics().holder(field.owner()), new Slot.Member(field), field.type());
        } else if (instance.isPresent() && instance.get() instanceof Ref object) {
            return at(object, new Slot.Member(field), field.type());
        }
        throw new Unusable("`" + name.text() + "` is a field of an object, and there is none here.");
    }

    /** An enum's ordinal as its constant, if it is known which that is. */
    private Value constantOf(Value value) {
        return value instanceof EnumTerm term && term.ordinal() instanceof Constant
                ? store.statics().settle(machine, value)
                : value;
    }

    private Found at(Ref object, Slot slot, Type declared) {
        if (!slot.isFinal()) {
            workspace.notes().read.add(Storage.of(machine.heap.header(object), slot));
        }
        return new Found(
                store.cells().peek(machine, object, slot, declared), declared, Optional.of(new Cell(object, slot)));
    }

    private void follow(Found found, Name name, int done, Meaning meaning) throws Unusable {
        if (done == name.steps().size() && found.value instanceof Term) {
            meaning.numbers.add(found);
            return;
        }
        String sofar = new Name(name.steps().subList(0, done), 0).text();
        if (done == name.steps().size()) {
            Value value =
                    store.statics().asEnum(found.value).map(Value.class::cast).orElse(found.value);
            if (Scalars.term(value).isEmpty()) {
                throw new Unusable(
                        "`" + sofar + "` is no number. Name "
                                + (found.type.getSort() == Type.ARRAY
                                        ? "an element, such as `" + sofar + "[0]`."
                                        : "one of its fields."),
                        value instanceof Ref object && !isEachElement(name) ? Optional.of(object) : Optional.empty());
            }
            meaning.numbers.add(new Found(value, found.type, found.cell));
            return;
        }
        if (found.value instanceof Value.Opaque opaque && opaque.reason().isPresent()) {
            throw opaque.reason().get().refusal();
        }
        if (!(constantOf(found.value) instanceof Ref object)) {
            throw new Unusable("`" + sofar + "` is "
                    + (found.value instanceof Value.Null
                            ? "null here"
                            : found.value instanceof Value.Opaque
                                    ? "made by code that isn't modelled"
                                    : "no object or array")
                    + ", so `" + name.text() + "` has no value.");
        }
        Header header = machine.heap.header(object);
        if (header.origin() instanceof Outside outside) {
            meaning.outside.add(outside);
        }
        Name.Step step = name.steps().get(done);
        if (step instanceof Name.Member member) {
            follow(member(object, found.type, member.identifier(), name), name, done + 1, meaning);
        } else if (!header.isArray()) {
            throw new Unusable("`" + sofar + "` is no array.");
        } else {
            for (int index : indices(object, name, done, meaning)) {
                follow(
                        at(
                                object,
                                new Slot.Element(index),
                                Type.getType(header.type().substring(1))),
                        name,
                        done + 1,
                        meaning);
            }
        }
    }

    /** As in Java, a field is looked up in the declared type. Only a name that isn't there means one of the object's own class. */
    private Found member(Ref object, Type declared, String identifier, Name name) throws Unusable {
        Header header = machine.heap.header(object);
        if (header.isArray() && identifier.equals("length")) {
            return at(object, Slot.Hidden.LENGTH, Type.INT_TYPE);
        }
        Optional<Slot> held = header.container()
                .flatMap(kind -> kind == Container.ATOMIC
                        ? Optional.<Slot>of(new Slot.Member(Container.contents(header.type())))
                        : Optional.of(Slot.Part.SIZE));
        if (held.filter(slot -> slot.suffix().equals("." + identifier)).isPresent()) {
            return at(object, held.get(), header.typeOf(held.get()));
        }
        Field field = program.field(declared.getInternalName(), identifier)
                .or(() -> program.field(header.type(), identifier))
                .orElseThrow(() -> new Unusable(""));
        return read(field, Optional.of(object), name);
    }

    private List<Integer> indices(Ref array, Name name, int done, Meaning meaning) throws Unusable {
        Optional<Outside> outside =
                machine.heap.header(array).origin() instanceof Outside origin ? Optional.of(origin) : Optional.empty();
        store.elements().followIfSmall(machine, array);
        if (machine.heap.get(array, new Slot.Peak()).isPresent()) {
            throw Obstacle.LARGE_ARRAY.at(0, name.text()).refusal();
        } else if (name.steps().get(done) instanceof Name.Index index) {
            if (outside.filter(workspace.precision().buffers::has).isPresent()) {
                throw new Unusable(
                        "`" + name.text() + "` is one element of an array that the code uses at a changing index."
                                + " An assumption can describe each element, as in `"
                                + outside.get().name() + "[]`.");
            } else if (machine.heap.get(array, Slot.Hidden.LENGTH).orElse(new Value.Null())
                            instanceof Term.Constant length
                    && index.index() >= length.value()) {
                throw new Unusable(
                        "`" + name.text() + "` is past the end of an array of length " + (int) length.value() + ".");
            }
            outside.ifPresent(origin -> meaning.outside.add(origin.then("[" + index.index() + "]")));
            return List.of(index.index());
        }
        String rest = name.text()
                .substring(new Name(name.steps().subList(0, done), 0).text().length());
        outside.ifPresent(origin -> {
            meaning.outside.add(origin.then("[]"));
            meaning.buffers.add(origin.then(rest));
        });
        return machine.heap.cells(array).keySet().stream()
                .flatMap(slot -> slot instanceof Slot.Element element ? Stream.of(element.index()) : Stream.empty())
                .toList();
    }
}
