package dev.polyinv.campaign.client.subject;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;

/**
 * A paragraph of a text file: {@code == name : needs}, then lines {@code part: text}, which {@link Template} expands.
 * An indented line continues the one before.
 *
 * <ul>
 *   <li>{@code top}, {@code extends}, {@code member} and {@code init} go beside the class, in its header, in its body
 *       and in its constructor or static initialiser.
 *   <li>{@code param}, {@code assume} and {@code clause} extend the method's parameters, assumptions and property.
 *   <li>{@code body} runs in each step, and then {@code value} is added to the state. A harmless value is from 0 to 1,
 *       whatever a client does.
 * </ul>
 *
 * @param needs the {@linkplain Shape#traits traits} that the subject must have
 */
record Feature(String name, Set<String> needs, List<String> lines) {
    static List<Feature> load(String file) {
        try {
            String text = Resources.toString(Resources.getResource(Feature.class, file + ".txt"), UTF_8);
            return Splitter.on("\n== ")
                    .splitToStream(text.replace("\r", "").replaceAll("\n +", " "))
                    .skip(1)
                    .map(Feature::parse)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Feature parse(String paragraph) {
        List<String> lines = paragraph.lines().toList();
        List<String> header = Splitter.on(" : ").splitToList(lines.get(0) + " : ");
        return new Feature(
                header.get(0),
                Set.copyOf(Splitter.on(' ').omitEmptyStrings().splitToList(header.get(1))),
                lines.subList(1, lines.size()));
    }

    List<String> part(String part) {
        return lines.stream()
                .filter(line -> line.startsWith(part + ":"))
                .map(line -> line.substring(part.length() + 1).strip())
                .toList();
    }
}
