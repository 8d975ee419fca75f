package io.tarmac4j.forge.launchpad.fake;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An operation's caller and parameters. As on Launchpad, a value is read as JSON if it can be, so
 * an unquoted 24.10 becomes 24.1 and an unquoted null no value.
 */
record Arguments(Site site, FakePerson caller, Call call) {
  static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  List<String> list(String name) {
    var values = new ArrayList<String>();
    for (String raw : call.form().getOrDefault(name, List.of())) {
      JsonNode value = parse(raw);
      for (JsonNode item : value.isArray() ? value : List.of(value)) {
        if (!item.isNull()) {
          values.add(item.asText().replace("\r\n", "\n").replace('\r', '\n'));
        }
      }
    }
    return values;
  }

  Optional<String> optional(String name) {
    return list(name).stream().findFirst();
  }

  String text(String name) {
    return optional(name)
        .orElseThrow(() -> new Refusal(400, name + ": Required input is missing."));
  }

  <T extends Entry> T link(String name, Class<T> type) {
    return site.linked(name, text(name), type);
  }

  static String oneOf(String name, String value, List<String> titles) {
    if (!titles.contains(value)) {
      throw new Refusal(
          400,
          "%s: Invalid value \"%s\". Acceptable values are: %s"
              .formatted(name, value, String.join(", ", titles)));
    }
    return value;
  }

  private static JsonNode parse(String raw) {
    try {
      return raw.isBlank() ? TextNode.valueOf(raw) : JSON.readTree(raw);
    } catch (JsonProcessingException notJson) {
      return TextNode.valueOf(raw);
    }
  }
}
