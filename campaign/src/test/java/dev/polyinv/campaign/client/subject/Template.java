package dev.polyinv.campaign.client.subject;

import dev.polyinv.campaign.client.subject.Shape.Host;
import dev.polyinv.campaign.generate.Dice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Expands the text of one feature in one subject.
 *
 * <ul>
 *   <li>{@code @harm(a ~ b)} is {@code a} in the harmful variant, and {@code HIGH} is 50 there and otherwise 1.
 *   <li>{@code @pick(a ~ b ~ c)} is any of them. Each {@code @pickA} of a feature makes the same choice.
 *   <li>{@code @own(s)}, {@code @jdk(s)} and {@code @print(o)} are any of the routes of that name.
 *   <li>{@code CELL} is a number of the state, kept in any way, that starts at 0.5. {@code SPARE} is one that nothing
 *       reads. {@code POKE} writes one of them, with harm or without.
 *   <li>{@code STATIC} is the subject's own modifier, and {@code #} keeps the names of features apart.
 * </ul>
 */
final class Template {
    private static final List<Feature> ROUTES = Feature.load("routes");
    private static final Pattern MACRO = Pattern.compile("@(harm|pick[A-Z]?|own|jdk|print)\\(");

    private record Cell(String declaration, String access, String raise) {}

    private static final List<Cell> CELLS = List.of(
            new Cell("private STATIC double cell# = 0.5;", "cell#", "cell# = 50;"),
            new Cell("private STATIC double cell# = 0.5;", "cell#", "cell# += 50;"),
            new Cell(
                    "private STATIC final double[] cells# = {0.5};",
                    "cells#[0]",
                    "@pick(cells#[0] = 50; ~ Arrays.fill(cells#, 50);)"),
            new Cell(
                    "private static final class Box# { private double in = 0.5; }"
                            + " private STATIC final Box# holder# = new Box#();",
                    "holder#.in",
                    "holder#.in = 50;"),
            new Cell("private static double cell# = 0.5;", "cell#", "cell# = 50;"));

    private final Feature feature;
    private final int number;
    private final boolean harmful;
    private final Shape shape;
    private final Dice dice;
    private final Cell cell;
    private final Map<String, Integer> choices = new HashMap<>();

    Template(Feature feature, int number, boolean harmful, Shape shape, Dice dice) {
        this.feature = feature;
        this.number = number;
        this.harmful = harmful;
        this.shape = shape;
        this.dice = dice;
        // An enum's constructor may not use static fields.
        cell = dice.pick(CELLS.subList(0, CELLS.size() - (shape.host() == Host.ENUM ? 1 : 0)));
    }

    List<String> part(String part) {
        List<String> lines = new ArrayList<>(feature.part(part));
        if (part.equals("member") && feature.lines().toString().matches(".*(CELL|POKE|SPARE).*")) {
            lines.add(0, cell.declaration() + " private STATIC double spare#;");
        }
        return lines.stream().map(this::expand).filter(text -> !text.isBlank()).toList();
    }

    private String expand(String text) {
        return macros(text.replace("POKE", "@harm(" + cell.raise() + " ~ @pick(CELL = 1; ~ SPARE = 50;))"))
                .replace("HIGH", harmful ? "50" : "1")
                .replace("CELL", cell.access())
                .replace("SPARE", "spare#")
                .replace("STATIC ", shape.host() == Host.STATIC ? "static " : "")
                .replace("#", String.valueOf(number));
    }

    private String macros(String text) {
        Matcher macro = MACRO.matcher(text);
        if (!macro.find()) {
            return text;
        }
        List<String> options = new ArrayList<>();
        int start = macro.end();
        int at = start;
        for (int depth = 1; depth > 0; at++) {
            char c = text.charAt(at);
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (depth == 0 || (depth == 1 && c == '~')) {
                options.add(text.substring(start, at).strip());
                start = at + 1;
            }
        }
        return text.substring(0, macro.start()) + macros(choose(macro.group(1), options) + text.substring(at));
    }

    private String choose(String macro, List<String> options) {
        if (macro.equals("harm")) {
            return options.get(harmful ? 0 : 1);
        } else if (macro.equals("pick")) {
            return dice.pick(options);
        } else if (macro.startsWith("pick")) {
            return options.get(choices.computeIfAbsent(macro, key -> dice.below(options.size())));
        }
        Feature routes = ROUTES.stream()
                .filter(each -> each.name().equals(macro))
                .findFirst()
                .orElseThrow();
        return dice.pick(routes.part("body")).replace("$", options.get(0));
    }
}
