package dev.polyinv.frontend.concrete;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** A class or an array type, with the layout of its objects. There is one for each name. */
public final class LinkedClass {
    public final String name;
    public final boolean isJdk;

    /** The instance fields by cell, a superclass's first. */
    public final ImmutableList<Field> fields;

    public final ImmutableList<Field> statics;

    /** Null unless this is an array type. */
    public final @Nullable Type element;

    final ImmutableList<Method> initialisers;
    final Map<LinkedMethod, LinkedMethod> overrides = new HashMap<>();
    final Map<String, Boolean> supertypes = new HashMap<>();

    LinkedClass(Program program, String name) {
        this.name = name;

        isJdk = name.startsWith("[") || program.isJdk(name);
        element = name.startsWith("[") ? Type.getType(name.substring(1)) : null;
        fields = Lists.reverse(program.ancestry(name)).stream()
                .flatMap(each -> program.fieldsOf(each).stream())
                .filter(field -> !field.isStatic())
                .collect(ImmutableList.toImmutableList());
        statics = program.fieldsOf(name).stream().filter(Field::isStatic).collect(ImmutableList.toImmutableList());
        initialisers = ImmutableList.copyOf(
                isJdk
                        ? program.methodsOf(name).stream()
                                .filter(Method::isClassInitialiser)
                                .toList()
                        : program.initialisers(name));
    }

    int cell(String field) {
        for (int cell = fields.size() - 1; cell >= 0; cell--) {
            if (fields.get(cell).name().equals(field)) {
                return cell;
            }
        }
        throw new Abandoned("no field " + field + " in " + name);
    }
}
