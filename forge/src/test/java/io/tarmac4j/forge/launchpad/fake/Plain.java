package io.tarmac4j.forge.launchpad.fake;

import java.util.Map;

/** An entry that never changes and has no operations, such as a series or a milestone. */
final class Plain extends Entry {
  private final Map<String, ?> values;

  Plain(Site site, String path, String type, Map<String, ?> values) {
    super(site, path, type);
    this.values = values;
  }

  Object value(String name) {
    return values.get(name);
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.putAll(values);
  }
}
