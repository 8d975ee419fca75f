package io.tarmac4j.forge.standin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.model.messages.Json;
import java.time.Instant;
import java.util.stream.Stream;

/** Builds a JSON object. */
public final class Fields {
  private Fields() {}

  /** Names and values in turn. A value may be null; a time is written as text. */
  public static ObjectNode of(Object... namesAndValues) {
    return with(Json.mapper().createObjectNode(), namesAndValues);
  }

  public static ObjectNode with(ObjectNode object, Object... namesAndValues) {
    for (int i = 0; i < namesAndValues.length; i += 2) {
      Object value = namesAndValues[i + 1];
      object.set(
          (String) namesAndValues[i],
          value instanceof JsonNode node
              ? node
              : Json.mapper().valueToTree(value instanceof Instant time ? time.toString() : value));
    }
    return object;
  }

  /** Gives each of these names, which are separated by spaces, the same value. */
  public static ObjectNode all(ObjectNode object, String names, Object value) {
    Stream.of(names.split(" ", -1)).forEach(name -> with(object, name, value));
    return object;
  }
}
