package dev.polyinv.campaign.client;

import com.google.common.primitives.Primitives;
import dev.polyinv.campaign.generate.Dice;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.LdcInsnNode;

/** Draws numbers, strings and new arrays. It favours the constants that the code and the assumptions mention. */
final class Values {
    private static final List<Double> PLAIN = List.of(0.0, 0.25, 0.5, 1.0, 1.0, -1.0, 2.0, 3.0, 50.0, 50.0, -50.0);
    private static final List<Double> EXTREME = List.of(Double.NaN, Double.POSITIVE_INFINITY, 1e300, -1e300, -0.0);

    /** An int may be the size of something that the JDK allocates, out of the hooks' sight. */
    private static final int MAX_INT = 1000;

    private final Dice dice;
    private final List<Number> numbers = new ArrayList<>();
    private final List<String> strings = new ArrayList<>(List.of("", "1"));

    Values(Dice dice, Target target, Restrictions restrictions) {
        this.dice = dice;
        target.type().methods.stream().flatMap(Bytecode::instructions).forEach(instruction -> {
            if (instruction instanceof LdcInsnNode load && load.cst instanceof String text) {
                strings.add(text);
            } else if (instruction instanceof LdcInsnNode load
                    && load.cst instanceof Number number
                    && !(restrictions.smallLongs() && Math.abs(number.doubleValue()) > MAX_INT)) {
                numbers.add(number);
            }
        });
    }

    /** The edges are the literals of the assumptions on this value. */
    @Nullable
    Object draw(Class<?> type, List<Double> edges) {
        if (type.isArray()) {
            return array(type.getComponentType(), edges);
        } else if (type == String.class) {
            return dice.pick(strings);
        } else if (type == Random.class) {
            return new Random(dice.below(MAX_INT));
        }
        Number number = number(Primitives.unwrap(type), edges);
        return switch (Primitives.unwrap(type).getName()) {
            case "double" -> Double.valueOf(number.doubleValue());
            case "float" -> Float.valueOf(number.floatValue());
            case "long" -> Long.valueOf(number.longValue());
            case "int" -> Integer.valueOf(number.intValue() % (MAX_INT + 1));
            case "short" -> Short.valueOf(number.shortValue());
            case "byte" -> Byte.valueOf(number.byteValue());
            case "char" -> Character.valueOf((char) number.intValue());
            case "boolean" -> Boolean.valueOf(dice.chance(0.5));
            default -> null;
        };
    }

    private Number number(Class<?> type, List<Double> edges) {
        if (!edges.isEmpty()) {
            double edge = dice.pick(edges) * (dice.chance(0.3) ? -1 : 1);
            double other = dice.pick(edges) * (dice.chance(0.3) ? -1 : 1);
            return dice.chance(0.6) ? edge : dice.between(edge, other);
        } else if (!numbers.isEmpty() && dice.chance(type == long.class ? 0.6 : 0.15)) {
            return dice.pick(numbers);
        }
        return dice.pick(dice.chance(0.05) && (type == double.class || type == float.class) ? EXTREME : PLAIN);
    }

    private Object array(Class<?> component, List<Double> edges) {
        Object array = Array.newInstance(component, dice.pick(0, 1, 1, 2, 2, 3, 4, 4, 16));
        boolean uniform = component.isPrimitive() && dice.chance(0.6);
        for (int k = 0; k < Array.getLength(array); k++) {
            Array.set(array, k, uniform && k > 0 ? Array.get(array, 0) : draw(component, edges));
        }
        return array;
    }
}
