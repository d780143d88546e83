package dev.polyinv.analyzer.store;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.ImmutableIntArray;
import com.google.common.primitives.ImmutableLongArray;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.io.IOException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The short, exact JSON forms of fractions, intervals, boxes and polynomials. */
final class NumericJson {
    /** Far above any degree that the checker could expand. */
    private static final int MAX_DEGREE = 256;

    /** {@code ["-1/2", [0, 0, 1]]} is −½ x₀² x₁. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Term(Rational coefficient, List<Integer> factors) {}

    private final SimpleModule module = new SimpleModule();

    private NumericJson() {}

    static SimpleModule module() {
        NumericJson forms = new NumericJson();
        forms.add(Rational.class, String.class, Rational::toString, NumericJson::fraction);
        forms.add(Interval.class, double[].class, side -> new double[] {side.lo(), side.hi()}, NumericJson::interval);
        forms.add(Box.class, Interval[].class, box -> box.sides().toArray(Interval[]::new), Box::of);
        forms.add(Polynomial.class, Term[].class, NumericJson::terms, NumericJson::polynomial);
        forms.add(
                ImmutableDoubleArray.class,
                double[].class,
                ImmutableDoubleArray::toArray,
                ImmutableDoubleArray::copyOf);
        forms.add(ImmutableIntArray.class, int[].class, ImmutableIntArray::toArray, ImmutableIntArray::copyOf);
        forms.add(ImmutableLongArray.class, long[].class, ImmutableLongArray::toArray, ImmutableLongArray::copyOf);
        return forms.module;
    }

    private <T, S> void add(Class<T> type, Class<S> form, Function<T, S> toForm, Function<S, T> fromForm) {
        module.addSerializer(type, new JsonSerializer<T>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                provider.defaultSerializeValue(toForm.apply(value), out);
            }
        });
        module.addDeserializer(type, new JsonDeserializer<T>() {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
                return fromForm.apply(context.readValue(in, form));
            }
        });
    }

    private static Rational fraction(String text) {
        checkArgument(text.matches("-?[0-9]+(/[0-9]+)?"), "expected a fraction such as \"-3/4\"");
        int slash = text.indexOf('/');
        return slash < 0
                ? new Rational(new BigInteger(text), BigInteger.ONE)
                : new Rational(new BigInteger(text.substring(0, slash)), new BigInteger(text.substring(slash + 1)));
    }

    private static Interval interval(double[] ends) {
        checkArgument(ends.length == 2, "an interval has two ends");
        return new Interval(ends[0], ends[1]);
    }

    private static Term[] terms(Polynomial polynomial) {
        return polynomial.terms().entrySet().stream()
                .map(term -> new Term(term.getValue(), term.getKey().factors()))
                .toArray(Term[]::new);
    }

    private static Polynomial polynomial(Term[] terms) {
        Map<Monomial, Rational> sum = new HashMap<>();
        for (Term term : terms) {
            checkArgument(term.factors().size() <= MAX_DEGREE, "a term has a degree above %s", MAX_DEGREE);
            Monomial monomial = term.factors().stream().map(Monomial::variable).reduce(Monomial.ONE, Monomial::times);
            sum.merge(monomial, term.coefficient(), Rational::plus);
        }
        return Polynomial.of(sum);
    }
}
