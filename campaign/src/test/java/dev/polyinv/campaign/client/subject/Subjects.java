package dev.polyinv.campaign.client.subject;

import static java.util.stream.Collectors.toMap;

import dev.polyinv.campaign.client.subject.Subject.Use;
import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.campaign.generate.Toolchain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Chooses the shape and the features of a subject. A seed always gives the same one. */
public final class Subjects {
    private static final Map<Kind, List<Feature>> FEATURES =
            Arrays.stream(Kind.values()).collect(toMap(kind -> kind, kind -> Feature.load(kind.toString())));

    /** Properties name locals, so each compiler keeps their names. */
    private static final List<Toolchain> TOOLCHAINS =
            List.of(Toolchain.JAVAC_17, Toolchain.JAVAC_8, Toolchain.JAVAC_17, Toolchain.ECJ_17);

    /** A kind comes up as often as it has features, and a few times more so that small kinds aren't rare. */
    private static final List<Kind> KINDS = Arrays.stream(Kind.values())
            .flatMap(kind -> Collections.nCopies(FEATURES.get(kind).size() + 3, kind).stream())
            .toList();

    private Subjects() {}

    public static Subject generate(long seed) {
        Dice dice = new Dice(seed);
        Kind kind = dice.pick(KINDS);
        Feature focus = dice.pick(FEATURES.get(kind));
        Shape shape;
        do {
            shape = Shape.draw(dice.pick(TOOLCHAINS), dice);
        } while (!shape.traits().containsAll(focus.needs()));

        List<Use> uses = new ArrayList<>();
        List<Template> templates = new ArrayList<>();
        Set<String> traits = shape.traits();
        Feature feature = focus;
        for (int count = dice.pick(1, 1, 2, 2, 3); uses.size() < count; ) {
            String name = feature.name();
            if (traits.containsAll(feature.needs())
                    && uses.stream().noneMatch(use -> use.feature().equals(name))) {
                Use use = new Use(kind, name, uses.isEmpty() && dice.chance(0.6));
                uses.add(use);
                templates.add(new Template(feature, uses.size(), use.harmful(), shape, dice));
                traits.removeAll(feature.needs().stream()
                        .filter(Set.of("extends", "toString")::contains)
                        .toList());
            }
            kind = dice.pick(KINDS);
            feature = dice.pick(FEATURES.get(kind));
        }
        SourceWriter writer = new SourceWriter(shape, templates, dice);
        return new Subject(seed, shape.toolchain(), uses, writer.condition(), writer.source(Subject.packageName(seed)));
    }
}
