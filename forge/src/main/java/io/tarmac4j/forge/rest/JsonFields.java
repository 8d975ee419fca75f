package io.tarmac4j.forge.rest;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.stream.Stream;

/** Reads the kinds of field that several forges write alike. */
public final class JsonFields {
  private JsonFields() {}

  /** A time with an offset; the epoch if the field is missing or null. */
  public static Instant time(JsonNode item, String field) {
    String text = item.path(field).asText("");
    return text.isEmpty() ? Instant.EPOCH : OffsetDateTime.parse(text).toInstant();
  }

  /** An array's items; none if it is missing. */
  public static Stream<JsonNode> items(JsonNode array) {
    return array.isArray() ? array.valueStream() : Stream.empty();
  }
}
