package dev.polyinv.campaign.client;

import com.google.common.reflect.TypeToken;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** What source code in a class's own package could name, in a fixed order. */
final class Members {
    private final Map<Class<?>, List<Executable>> methods = new HashMap<>();
    private final Map<Class<?>, List<Executable>> statics = new HashMap<>();

    List<Executable> methodsOn(Class<?> type) {
        return methods.computeIfAbsent(
                type,
                key -> usable(TypeToken.of(type).getTypes().rawTypes().stream()
                        .filter(owner -> owner != Object.class && owner != Enum.class)
                        .flatMap(owner -> Arrays.stream(owner.getDeclaredMethods()))
                        .filter(method -> !isStatic(method))));
    }

    List<Executable> staticsAndConstructors(Class<?> type) {
        boolean concrete = !Modifier.isAbstract(type.getModifiers()) && !Enum.class.isAssignableFrom(type);
        return statics.computeIfAbsent(
                type,
                key -> usable(Stream.concat(
                        Arrays.stream(type.getDeclaredMethods()).filter(Members::isStatic),
                        concrete ? Arrays.stream(type.getDeclaredConstructors()) : Stream.empty())));
    }

    static List<Field> fields(Class<?> type, boolean statics) {
        return Reach.fields(type).stream()
                .filter(field -> isStatic(field) == statics && isAccessible(field))
                .toList();
    }

    static boolean isStatic(Member member) {
        return Modifier.isStatic(member.getModifiers());
    }

    static String key(Executable code) {
        String name = code instanceof Method ? code.getName() : "<init>";
        return Restrictions.key(code.getDeclaringClass().getName(), name, code.getParameterCount());
    }

    private static List<Executable> usable(Stream<? extends Executable> all) {
        return all.filter(code -> isAccessible(code)
                        && SafeCalls.allows(Type.getInternalName(code.getDeclaringClass()), code.getName(), "")
                        && code.trySetAccessible())
                .sorted(Comparator.comparing(Executable::toString))
                .map(Executable.class::cast)
                .toList();
    }

    private static boolean isAccessible(Member member) {
        for (Class<?> type = member.getDeclaringClass(); type != null; type = type.getEnclosingClass()) {
            if (Modifier.isPrivate(type.getModifiers())
                    || type.isAnonymousClass()
                    || type.isLocalClass()
                    || type.isSynthetic()) {
                return false;
            }
        }
        return !Modifier.isPrivate(member.getModifiers()) && !member.isSynthetic();
    }
}
