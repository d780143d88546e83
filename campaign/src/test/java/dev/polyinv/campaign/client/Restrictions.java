package dev.polyinv.campaign.client;

import com.google.common.base.CharMatcher;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the sentences among a report's assumptions forbid the client. Only this class knows their wording. */
final class Restrictions {
    private static final Pattern QUOTED = Pattern.compile("`([^`]*)`");

    private static final Pattern SIGNATURE = Pattern.compile("(?:new (.*)|(.*)\\.([^.]*))\\((.*)\\)");

    /** Sentences that bind no single-threaded client whose callbacks return only new values. */
    private static final Pattern IDLE = Pattern.compile(
            "One thread uses|No other thread|2\\^61|Any aliasing|Coefficients come"
                    + "|is about the loop head|returns an array that is part|so these are finite|with no object that unmodelled|deserialisation|constructor has thrown");

    private static final CharMatcher QUALIFIER = CharMatcher.anyOf("./$");

    private final Set<String> methods = new HashSet<>();

    private final Set<String> fields = new HashSet<>();
    private final Set<String> referents = new HashSet<>();
    private final Set<String> kept = new HashSet<>();
    private final Set<String> constant = new HashSet<>();
    private final Set<String> nonNull = new HashSet<>();
    private final Set<String> nonEmpty = new HashSet<>();
    private final List<String> notUnderstood = new ArrayList<>();
    private boolean oneObject;
    private boolean inertCallbacks;
    private boolean noFailures;
    private boolean noSubclasses;
    private boolean noOverrides;
    private boolean smallLongs;

    /** The user's own conditions end in no full stop. They are read from where the user wrote them. */
    Restrictions(List<String> assumptions) {
        assumptions.stream().filter(text -> text.endsWith(".")).forEach(this::read);
    }

    private void read(String sentence) {
        List<String> names = new ArrayList<>(
                QUOTED.matcher(sentence).results().map(match -> match.group(1)).toList());

        if (sentence.contains("also writes")) {
            methods.add(methodKey(names.get(0), sentence));
        } else if (sentence.contains("through what is not private")) {
            names.forEach(name -> fields.add(fieldKey(name)));
            names.forEach(name -> referents.add(fieldKey(name)));
        } else if (sentence.contains("escapes through")) {
            referents.add(fieldKey(names.get(0)));

        } else if (sentence.contains("calls back to change it")) {
            inertCallbacks = true;
        } else if (sentence.contains("and one object")) {
            oneObject = true;
        } else if (sentence.contains("passes the same")) {
            constant.addAll(names);
            kept.addAll(names);
        } else if (sentence.contains("caller changes nothing in")) {
            // `Filter(taps)` is the constructor's parameter `taps`.
            names.forEach(name -> kept.add(Expression.root(name.replaceFirst("^[\\w.$]+\\((\\w+)\\)", "$1"))));
        } else if (sentence.contains("by a constant index exists")) {
            names.forEach(name -> nonEmpty.add(Expression.root(name)));
        } else if (sentence.contains("is not null")) {
            names.forEach(name -> nonNull.add(Expression.root(name)));
        } else if (sentence.contains("No failure of unmodelled code")) {
            noFailures = true;
        } else if (sentence.contains("add or override are not covered")) {
            noSubclasses = true;
        } else if (sentence.contains("No subclass but those")) {
            noOverrides = true;
        } else if (sentence.contains("never overflows")) {
            smallLongs = true;
        } else if (!IDLE.matcher(sentence).find()) {
            notUnderstood.add(QUOTED.matcher(sentence).replaceAll("_"));
        }
    }

    /** How a method is known here. Overloads with as many parameters are barred together. */
    static String key(String owner, String name, int parameters) {
        return simple(owner) + "." + name + "/" + parameters;
    }

    private static String methodKey(String name, String sentence) {
        var signature = SIGNATURE.matcher(name);
        if (!signature.matches()) {
            return sentence.contains("initialiser") ? key(name, "<clinit>", 0) : name;
        }
        String list = signature.group(4);
        int parameters = list.isEmpty() ? 0 : 1 + list.replaceAll("[^,]", "").length();
        return signature.group(1) != null
                ? key(signature.group(1), "<init>", parameters)
                : key(signature.group(2), signature.group(3), parameters);
    }

    /** A field is known by its name alone, since a report may give its class or a path. */
    private static String fieldKey(String name) {
        return name.substring(name.lastIndexOf('.') + 1).replaceAll("\\[.*", "");
    }

    private static String simple(String type) {
        return type.substring(1 + QUALIFIER.lastIndexIn(type));
    }

    boolean barsCall(String key) {
        return methods.contains(key);
    }

    boolean barsWrite(String field) {
        return fields.contains(field);
    }

    boolean freezesReferent(String field) {
        return referents.contains(field);
    }

    boolean freezesArgument(String parameter) {
        return kept.contains(parameter);
    }

    boolean isConstant(String parameter) {
        return constant.contains(parameter);
    }

    boolean barsNull(String parameter) {
        return nonNull.contains(parameter);
    }

    boolean barsArgument(String parameter, @Nullable Object value) {
        return nonEmpty.contains(parameter)
                && value != null
                && value.getClass().isArray()
                && Array.getLength(value) == 0;
    }

    boolean oneObject() {
        return oneObject;
    }

    boolean inertCallbacks() {
        return inertCallbacks;
    }

    boolean noFailures() {
        return noFailures;
    }

    boolean noSubclasses() {
        return noSubclasses;
    }

    boolean noOverrides() {
        return noOverrides;
    }

    boolean smallLongs() {
        return smallLongs;
    }

    /** These forbid nothing, so a new kind of sentence can't switch the oracle off unseen. */
    List<String> notUnderstood() {
        return notUnderstood;
    }
}
