package dev.polyinv.campaign.run;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.campaign.generate.Program;
import dev.polyinv.campaign.generate.Program.Call;
import dev.polyinv.campaign.generate.Program.Parameter;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** Runs the bytecode of a program on this JVM, and records what goes in and what is seen. */
final class RealRun {
    private static final Splitter PATH = Splitter.onPattern("[.\\[\\]]").omitEmptyStrings();

    private final Program program;
    private final ClassLoader loader;
    private final Stimulus stimulus;
    private final int limit;
    private final List<Observation> trace = new ArrayList<>();
    private ImmutableSetMultimap.Builder<String, Double> inputs = ImmutableSetMultimap.builder();

    /** Ends an endless loop. Generated programs catch only runtime exceptions. */
    private static final class Enough extends Error {
        private static final long serialVersionUID = 1;
    }

    RealRun(Program program, ClassLoader loader, Stimulus stimulus, int limit) {
        this.program = program;
        this.loader = loader;
        this.stimulus = stimulus;
        this.limit = limit;
    }

    List<Observation> trace() throws ReflectiveOperationException {
        Class<?> environment = loader.loadClass("gen.Env");
        environment.getField("source").set(null, (ToDoubleFunction<String>)
                name -> feed(name, stimulus.forMethod(name)));
        environment.getField("probe").set(null, (Consumer<double[]>) this::probe);
        boolean loop = program.form() == Program.Form.LOOP;
        boolean subclass = program.source().contains("class " + Program.SUBCLASS) && stimulus.makesSubclass();
        Object object = loader.loadClass(
                        "gen." + program.className() + (loop ? "Twin" : subclass ? "$" + Program.SUBCLASS : ""))
                .getConstructors()[0]
                .newInstance(arguments(program.constructor()));
        for (Parameter assumed : program.fields()) {
            field(object, assumed.name()).set(object, value(assumed, assumed.type(), assumed.name()));
        }
        if (loop) {
            invoke(object, program.calls().get(0));
            return trace;
        }
        observe("<init>", object, null);
        while (trace.size() < limit) {
            Call call = stimulus.nextCall(program.calls());
            observe(call.method(), object, invoke(object, call));
        }
        return trace;
    }

    private void probe(double[] values) {
        record("", ImmutableDoubleArray.copyOf(values));
        if (trace.size() >= limit) {
            throw new Enough();
        }
    }

    private void observe(String call, Object object, Object result) throws ReflectiveOperationException {
        ImmutableDoubleArray.Builder values = ImmutableDoubleArray.builder();
        for (String name : program.watched()) {
            if ((name.equals("result") ? result : read(object, name)) instanceof Number number) {
                values.add(number.doubleValue());
            }
        }
        record(call, values.build());
    }

    private void record(String call, ImmutableDoubleArray values) {
        trace.add(new Observation(call, inputs.build(), values));
        inputs = ImmutableSetMultimap.builder();
        stimulus.advance();
    }

    /** Null if the method throws. */
    private Object invoke(Object object, Call call) throws ReflectiveOperationException {
        Method method = Arrays.stream(object.getClass().getMethods())
                .filter(each -> each.getName().equals(call.method()))
                .findFirst()
                .orElseThrow();
        try {
            return method.invoke(object, arguments(call));
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof RuntimeException || e.getCause() instanceof Enough) {
                return null;
            }
            throw e;
        }
    }

    private Object[] arguments(Call call) throws ReflectiveOperationException {
        Object[] arguments = new Object[call.parameters().size()];
        int length = stimulus.bufferLength();
        for (int index = 0; index < arguments.length; index++) {
            Parameter parameter = call.parameters().get(index);
            String name = program.toolchain().debug() ? parameter.name() : "arg" + index;
            String element = parameter.type().replace("[]", "");
            if (element.equals("Pair")) {
                Constructor<?> pair = loader.loadClass("gen.Pair").getDeclaredConstructors()[0];
                pair.setAccessible(true);
                arguments[index] = pair.newInstance(
                        value(parameter, "double", name + ".re"), value(parameter, "double", name + ".im"));
            } else if (element.equals(parameter.type())) {
                arguments[index] = value(parameter, element, name);
            } else if (index > 0) {
                Class<?> type = arguments[0].getClass().getComponentType();
                arguments[index] = switch (stimulus.output()) {
                    case SEPARATE -> Array.newInstance(type, length);
                    case SAME_AS_INPUT -> arguments[0];
                    case TOO_SHORT -> Array.newInstance(type, length / 2);
                    case NULL -> null;
                };
            } else {
                arguments[index] = Array.newInstance(element.equals("float") ? float.class : double.class, length);
                for (int i = 0; i < length; i++) {
                    Array.set(arguments[index], i, value(parameter, element, name + "[]"));
                }
            }
        }
        return arguments;
    }

    private Object value(Parameter parameter, String type, String name) {
        double value = feed(name, stimulus.within(name, type, parameter.lo(), parameter.hi()));
        return switch (type) {
            case "float" -> (Object) (float) value;
            case "boolean" -> (Object) (value != 0);
            default -> (Object) value;
        };
    }

    private double feed(String name, double value) {
        inputs.put(name, value);
        return value;
    }

    private static Object read(Object object, String path) throws ReflectiveOperationException {
        Object value = object;
        for (String step : PATH.split(path)) {
            value = value.getClass().isArray()
                    ? Array.get(value, Integer.parseInt(step))
                    : field(value, step).get(value);
        }
        return value;
    }

    private static Field field(Object object, String name) throws NoSuchFieldException {
        Class<?> type = object.getClass();
        Field field =
                (type.getSimpleName().equals(Program.SUBCLASS) ? type.getSuperclass() : type).getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }
}
