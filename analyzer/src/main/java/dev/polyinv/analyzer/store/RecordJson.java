package dev.polyinv.analyzer.store;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.StdSerializer;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.google.common.base.CaseFormat;
import com.google.common.base.Throwables;
import dev.polyinv.analyzer.files.Json;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Location;
import dev.polyinv.property.Property;
import dev.polyinv.property.Timing;
import dev.polyinv.transition.Detail;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Maps records to JSON and back, strictly. A record is an object with exactly its components, and one alternative of a
 * sealed interface is an object whose only key names the alternative.
 */
final class RecordJson {
    /** The longest string is an exact fraction. That of a double has under 400 digits. */
    private static final int MAX_STRING_LENGTH = 100_000;

    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(MAX_STRING_LENGTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER) // The same digits on every JDK.
                    .build())
            .addModules(new Jdk8Module(), NumericJson.module(), new SimpleModule().addSerializer(new LowerCaseEnums()))
            .annotationIntrospector(new SealedTypes())
            .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
            .addMixIn(Instruction.class, WithoutSourceDetails.class)
            .addMixIn(Branch.class, WithoutSourceDetails.class)
            .addMixIn(Location.class, WithoutPlace.class)
            .addMixIn(Detail.class, FlagsOnlyIfTrue.class)
            .addMixIn(Property.class, TimingOnlyIfAny.class)
            .withConfigOverride(List.class, lists -> lists.setSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL)))
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                    DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS,
                    DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** No proof depends on these, and a comment that moves a line must not make a certificate stale. */
    @JsonIgnoreProperties({"line", "label", "description", "realizable"})
    private interface WithoutSourceDetails {}

    @JsonIgnoreProperties({"line", "name"})
    private interface WithoutPlace {}

    /** Version 1 has no such keys. */
    interface FlagsOnlyIfTrue {
        @JsonInclude(JsonInclude.Include.NON_DEFAULT)
        boolean exact();

        @JsonInclude(JsonInclude.Include.NON_DEFAULT)
        boolean lifted();
    }

    /** Version 1 has no such key either. */
    @SuppressWarnings("UnusedMethod") // Jackson reads the annotation.
    private interface TimingOnlyIfAny {
        @JsonInclude(value = JsonInclude.Include.CUSTOM, valueFilter = NoTiming.class)
        Timing timing();
    }

    /** Jackson leaves out the values that a filter equals. */
    private static final class NoTiming {
        @Override
        public boolean equals(@Nullable Object value) {
            return Timing.NONE.equals(value);
        }

        @Override
        public int hashCode() {
            return Timing.NONE.hashCode();
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
    private interface Wrapped {}

    private RecordJson() {}

    static void write(Object value, Writer out) throws IOException {
        Json.write(MAPPER, value, out);
    }

    /** The value as {@link #parse} would read it back. */
    static JsonNode tree(Object value) {
        try {
            return MAPPER.readTree(MAPPER.writeValueAsBytes(value));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The number of keys, values and brackets, which are counted without being kept. */
    static long countTokens(InputStream in) throws IOException {
        long count = 0;
        try (JsonParser parser = MAPPER.createParser(in)) {
            while (parser.nextToken() != null) {
                count++;
            }
        }
        return count;
    }

    static JsonNode parse(InputStream in) throws IOException {
        return MAPPER.readTree(in);
    }

    static <T> T bind(JsonNode tree, Class<T> type) throws JsonProcessingException {
        for (JsonNode value : tree.findValues("detail")) {
            if (value instanceof ObjectNode detail) {
                detail.putIfAbsent("exact", BooleanNode.FALSE);
                detail.putIfAbsent("lifted", BooleanNode.FALSE);
            }
        }
        return MAPPER.treeToValue(tree, type);
    }

    /** For a system, whose lines and labels aren't stored. They come back as zero and null. */
    static <T> T bindWithoutSourceDetails(JsonNode tree, Class<T> type) throws JsonProcessingException {
        return MAPPER.reader()
                .withoutFeatures(
                        DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .treeToValue(tree, type);
    }

    /** The fault and its place, without Jackson's advice to programmers. */
    static String describe(JsonProcessingException fault) {
        if (fault instanceof JsonEOFException) {
            return "it ends too early";
        }
        if (fault instanceof StreamConstraintsException) {
            return "a value in it is too long or too deeply nested";
        }
        if (fault instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
            String place = mapping.getPath().stream()
                    .map(step -> step.getFieldName() != null ? step.getFieldName() : String.valueOf(step.getIndex()))
                    .collect(joining("/", "/", ""));
            Throwable cause = Throwables.getRootCause(fault);
            return place + " is missing, unknown or malformed"
                    + (cause instanceof IllegalArgumentException ? " (" + cause.getMessage() + ")" : "");
        }
        return "it isn't valid JSON"
                + (fault.getLocation() == null
                        ? ""
                        : " at line " + fault.getLocation().getLineNr());
    }

    /** Jackson's own option goes by the default locale, and in Turkish gives a dotless i. */
    private static final class LowerCaseEnums extends StdSerializer<Enum<?>> {
        private static final long serialVersionUID = 1;

        LowerCaseEnums() {
            super(Enum.class, false);
        }

        @Override
        public void serialize(Enum<?> value, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeString(value.name().toLowerCase(Locale.ROOT));
        }
    }

    /** Names each alternative after its record: {@code BoxFact} is {@code box}. */
    private static final class SealedTypes extends JacksonAnnotationIntrospector {
        private static final long serialVersionUID = 1;

        @Override
        public JsonTypeInfo.@Nullable Value findPolymorphicTypeInfo(MapperConfig<?> config, Annotated type) {
            return isOurs(type) ? JsonTypeInfo.Value.from(Wrapped.class.getAnnotation(JsonTypeInfo.class)) : null;
        }

        @Override
        public @Nullable List<NamedType> findSubtypes(Annotated type) {
            return isOurs(type)
                    ? alternatives(type.getRawType())
                            .map(each -> new NamedType(each, name(each)))
                            .toList()
                    : null;
        }

        private static boolean isOurs(Annotated type) {
            return type.getRawType().isSealed() && type.getRawType().isInterface();
        }

        private static Stream<Class<?>> alternatives(Class<?> type) {
            return type.isSealed()
                    ? Arrays.stream(type.getPermittedSubclasses()).flatMap(SealedTypes::alternatives)
                    : Stream.of(type);
        }

        private static String name(Class<?> type) {
            return CaseFormat.UPPER_CAMEL.to(
                    CaseFormat.LOWER_CAMEL, type.getSimpleName().replaceFirst("Fact$", ""));
        }
    }
}
