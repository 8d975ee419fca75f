package io.tarmac4j.router.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.tarmac4j.model.messages.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Holds messages against docs/schemas. */
public final class Schemas {
  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  private Schemas() {}

  /** Fails unless the JSON fits the schema and has no field that the schema leaves undescribed. */
  public static String check(String name, String json) {
    assertThat(faults(name, json)).as(json).isEmpty();
    return json;
  }

  /** What is wrong with the JSON. */
  public static List<String> faults(String name, String json) {
    try {
      JsonNode schema =
          Json.mapper().readTree(Files.readString(Path.of("../docs/schemas", name + ".json")));
      close(schema);
      return REGISTRY.getSchema(schema).validate(json, InputFormat.JSON).stream()
          .map(Object::toString)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void close(JsonNode schema) {
    schema.forEach(Schemas::close);
    if (schema.path("type").asText().equals("object") && schema.has("properties")) {
      ((ObjectNode) schema).put("additionalProperties", false);
    }
  }
}
