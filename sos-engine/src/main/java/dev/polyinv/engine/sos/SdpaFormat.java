package dev.polyinv.engine.sos;

import static java.util.stream.Collectors.joining;

import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Writes a program in SDPA's sparse format, as SOS modelling tools would encode it: a Gram matrix in the monomial basis
 * for each sum of squares, and one sparse equation for each monomial of each identity. The format has no free
 * variables, so the first block is diagonal and holds y⁺ and then y⁻, with y = y⁺ − y⁻. Its problem is a maximisation,
 * so a solver's optimal value is minus the program's.
 */
public final class SdpaFormat {
    /** An interpolated coefficient this much smaller than its polynomial's values is rounding noise. */
    private static final double NOISE = 1e-14;

    /** What an exact coefficient takes, times the share of a table's entries that are not zero. */
    private static final int EXACT_BYTES = 150;

    private final SosProgram program;
    private final int unknowns;
    private final List<Layout> layouts;

    /** An identity with the coefficients of F and then f0, for each monomial of its space. */
    private static final class Expanded {
        final Identity identity;
        final Layout layout;
        final double[][] coefficients;

        Expanded(Identity identity, Layout layout, int unknowns) {
            this.identity = identity;
            this.layout = layout;
            this.coefficients = identity.function() instanceof AffineFunction.Expandable exact
                    ? tabulate(exact.expand(unknowns), layout.space())
                    : interpolate(layout.space(), z -> {
                        double[] row = new double[unknowns];
                        double constant = identity.function().evaluate(z, row);
                        double[] values = Arrays.copyOf(row, unknowns + 1);
                        values[unknowns] = constant;
                        return values;
                    });
            Arrays.setAll(coefficients, i -> Vectors.scaled(1 / identity.scale(), coefficients[i]));
        }
    }

    /** Throws {@link TooManyMonomialsException} if no solver could hold the program. */
    public SdpaFormat(SosProgram program) {
        this.program = program;
        this.unknowns = program.unknowns();
        this.layouts = program.identities().stream()
                .map(identity -> Layout.of(Layout.Key.of(identity, Symmetry.NONE)))
                .toList();
    }

    /** The memory that writing takes, by estimate: every table, and one of them in exact numbers. */
    public long bytes() {
        long tables = 0;
        long exact = 0;
        for (int i = 0; i < layouts.size(); i++) {
            Identity identity = program.identities().get(i);
            long entries = (unknowns + 1L) * layouts.get(i).space().size();
            tables += entries;
            exact = Math.max(exact, identity.function() instanceof AffineFunction.Expandable ? entries : 0);
        }
        return Double.BYTES * tables + EXACT_BYTES * exact;
    }

    public void write(Appendable out) throws IOException {
        List<Expanded> identities = new ArrayList<>();
        for (int i = 0; i < layouts.size(); i++) {
            identities.add(new Expanded(program.identities().get(i), layouts.get(i), unknowns));
        }
        writeHeader(out, identities);
        writeUnknowns(out, 0, program.objective().toArray());
        int equation = 1;
        int block = 2;
        for (Expanded identity : identities) {
            // Σ σ·g − F y = f0, monomial by monomial.
            for (int i = 0; i < identity.coefficients.length; i++) {
                writeUnknowns(out, equation + i, identity.coefficients[i]);
            }
            for (Layout.Term term : identity.layout.terms()) {
                writeTerm(out, equation, block++, identity, term);
            }
            equation += identity.coefficients.length;
        }
    }

    private void writeHeader(Appendable out, List<Expanded> identities) throws IOException {
        List<Integer> orders = new ArrayList<>(List.of(-2 * unknowns));
        List<Double> constants = new ArrayList<>();
        for (Expanded identity : identities) {
            identity.layout.terms().forEach(term -> orders.add(term.basis().size()));
            Arrays.stream(identity.coefficients).forEach(row -> constants.add(row[unknowns]));
        }
        out.append("\"A sum-of-squares program. Its minimum is minus the optimal value of this problem.\n");
        out.append("\"Block 1 holds the positive and then the negative parts of the free unknowns.\n");
        out.append(constants.size() + "\n" + orders.size() + "\n");
        out.append(orders.stream().map(String::valueOf).collect(joining(" ", "", "\n")));
        out.append(constants.stream().map(String::valueOf).collect(joining(" ", "", "\n")));
    }

    private void writeUnknowns(Appendable out, int equation, double[] coefficients) throws IOException {
        for (int j = 0; j < unknowns; j++) {
            if (coefficients[j] != 0) {
                writeEntry(out, equation, 1, j, j, -coefficients[j]);
                writeEntry(out, equation, 1, unknowns + j, unknowns + j, coefficients[j]);
            }
        }
    }

    /** The entries for σ times each monomial of its multiplier, in the equations from the first on. */
    private static void writeTerm(Appendable out, int first, int block, Expanded in, Layout.Term term)
            throws IOException {
        Basis roots = term.basis();
        Basis support = term.multiplier().support(in.identity);
        double[][] factor =
                interpolate(support, z -> new double[] {term.multiplier().valueAt(in.identity, z)});
        for (int m = 0; m < factor.length; m++) {
            for (int i = 0; i < roots.size() && factor[m][0] != 0; i++) {
                int[] shifted = Basis.sum(support.index(m), roots.index(i));
                for (int j = i; j < roots.size(); j++) {
                    int equation = first + in.layout.space().position(Basis.sum(shifted, roots.index(j)));
                    writeEntry(out, equation, block, i, j, factor[m][0]);
                }
            }
        }
    }

    private static void writeEntry(Appendable out, int equation, int inBlock, int row, int column, double value)
            throws IOException {
        out.append(equation + " " + inBlock + " " + (row + 1) + " " + (column + 1) + " " + value + "\n");
    }

    private static double[][] tabulate(List<Polynomial> polynomials, Basis space) {
        double[][] table = new double[space.size()][polynomials.size()];
        for (int j = 0; j < polynomials.size(); j++) {
            int column = j;
            polynomials
                    .get(j)
                    .terms()
                    .forEach((monomial, coefficient) ->
                            table[space.position(exponents(monomial, space.dimension()))][column] =
                                    coefficient.approximate());
        }
        return table;
    }

    private static int[] exponents(Monomial monomial, int dimension) {
        return IntStream.range(0, dimension).map(monomial::exponent).toArray();
    }

    private static double[][] interpolate(Basis space, Function<double[], double[]> values) {
        double[][] table = new Interpolation(space).coefficients(values);
        for (int j = 0; j < table[0].length; j++) {
            double size = 0;
            for (double[] row : table) {
                size += Math.abs(row[j]);
            }
            for (double[] row : table) {
                row[j] = Math.abs(row[j]) > NOISE * size ? row[j] : 0;
            }
        }
        return table;
    }
}
