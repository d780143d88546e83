package dev.polyinv.engine.sos;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SdpaFormatTest {
    /** The lines that aren't comments, with each number rounded. */
    private static List<List<Double>> written(SosProgram program) throws IOException {
        StringBuilder text = new StringBuilder();
        new SdpaFormat(program).write(text);
        return text.toString()
                .lines()
                .filter(line -> !line.startsWith("\""))
                .map(line -> Arrays.stream(line.split(" "))
                        .map(number -> Math.round(Double.parseDouble(number) * 1e9) / 1e9)
                        .toList())
                .toList();
    }

    private static List<Double> line(double... numbers) {
        return Arrays.stream(numbers).boxed().toList();
    }

    /** w − 3z + 5z² = (1 z) X (1 z)ᵀ + a·(1 − z²) + b·(2 + 7z), which has one equation for each of 1, z and z². */
    @Test
    void matchesMonomialCoefficients() throws IOException {
        Identity identity = Identity.of(1, 2, (z, row) -> {
                    row[0] = 1;
                    return -3 * z[0] + 5 * z[0] * z[0];
                })
                .withGuards(List.of(new Guard(z -> 2 + 7 * z[0], Basis.total(1, 1))));
        List<List<Double>> lines = written(SosProgram.minimise(new double[] {1}, List.of(identity)));
        assertEquals(List.of(line(3), line(4), line(-2, 2, 1, 1), line(0, -3, 5)), lines.subList(0, 4));
        assertEquals(
                Set.of(
                        line(0, 1, 1, 1, -1),
                        line(0, 1, 2, 2, 1),
                        line(1, 1, 1, 1, -1),
                        line(1, 1, 2, 2, 1),
                        line(1, 2, 1, 1, 1),
                        line(2, 2, 1, 2, 1),
                        line(3, 2, 2, 2, 1),
                        line(1, 3, 1, 1, 1),
                        line(3, 3, 1, 1, -1),
                        line(1, 4, 1, 1, 2),
                        line(2, 4, 1, 1, 7)),
                lines.stream().skip(4).collect(Collectors.toSet()));
    }

    @Test
    void interpolationRecoversTheCoefficientsOfAProduct() {
        Basis space = Basis.total(2, 6);
        double[][] coefficients = new Interpolation(space).coefficients(z ->
                new double[] {Math.pow(1 + z[0], 4) * Math.pow(2 - z[1], 2)});
        double[] first = {1, 4, 6, 4, 1, 0, 0};
        double[] second = {4, -4, 1, 0, 0, 0, 0};
        for (int i = 0; i < space.size(); i++) {
            assertEquals(first[space.index(i)[0]] * second[space.index(i)[1]], coefficients[i][0], 1e-10);
        }
    }
}
