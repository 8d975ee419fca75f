package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of messages and stored records: snake_case names, ISO times, no nulls, and a {@code
 * version} in each top-level object. Unknown fields are ignored, so that fields can be added.
 */
public final class Json {
  /** The format that this release writes, and the newest that it reads. */
  public static final int VERSION = 1;

  public static final int MAX_DEPTH = 64;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .build())
          .addModule(new JavaTimeModule())
          .registerSubtypes(kindsOf(Job.class, Outcome.class, Report.class))
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          // A record's JSON is its components, whatever other methods it has.
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
          .disable(SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
          .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private Json() {}

  /** The kinds of a sealed type are stored under their classes' names, in lower case. */
  private static NamedType[] kindsOf(Class<?>... sealedTypes) {
    return Stream.of(sealedTypes)
        .flatMap(type -> Stream.of(type.getPermittedSubclasses()))
        .map(kind -> new NamedType(kind, kind.getSimpleName().toLowerCase(Locale.ROOT)))
        .toArray(NamedType[]::new);
  }

  /** The mapper, for JSON that carries no version. */
  public static ObjectMapper mapper() {
    return MAPPER;
  }

  /** Writes a record, which must have no component named {@code version}. */
  public static String write(Object message) {
    try {
      String fields = MAPPER.writeValueAsString(message).substring(1);
      return "{\"version\":" + VERSION + (fields.equals("}") ? "" : ",") + fields;
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("cannot write " + message.getClass().getSimpleName(), e);
    }
  }

  /** Reads a record, or throws {@link MalformedException}. */
  public static <T> T read(@Nullable String json, Class<T> type) {
    try {
      return MAPPER.treeToValue(object(json), type);
    } catch (JsonProcessingException e) {
      throw new MalformedException(e.getOriginalMessage());
    }
  }

  /** Reads an object of a version that this release knows, or throws {@link MalformedException}. */
  public static JsonNode object(@Nullable String json) {
    JsonNode object;
    try {
      object = MAPPER.readTree(json == null ? "" : json);
    } catch (StreamConstraintsException e) {
      throw new MalformedException(
          "JSON may nest at most "
              + MAX_DEPTH
              + " deep, and hold no overlong name, number or string");
    } catch (JsonProcessingException e) {
      throw new MalformedException(
          "not JSON: " + e.getOriginalMessage().replaceFirst("(?s) \\([^(]* at \\[Source: .*", ""));
    }
    if (!object.isObject()) {
      throw new MalformedException("not a JSON object");
    }
    if (object.path("version").asInt(VERSION) > VERSION) {
      throw new MalformedException(
          "format version " + object.get("version") + " needs a newer Tarmac4J");
    }
    return object;
  }
}
