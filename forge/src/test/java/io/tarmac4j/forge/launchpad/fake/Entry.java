package io.tarmac4j.forge.launchpad.fake;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Something that has an address in the web service. Subclasses add fields and operations. */
public abstract class Entry {
  final Site site;
  private final String path;
  private final String type;
  private final Set<String> redacted = ConcurrentHashMap.newKeySet();
  private volatile Refusal unreadable;

  Entry(Site site, String path, String type) {
    this.site = site;
    this.path = path;
    this.type = type;
  }

  /** Its path below either root, without a leading slash. */
  public String path() {
    return path;
  }

  public String link() {
    return site.api + path;
  }

  public String webLink() {
    return site.web + path;
  }

  /** Replaces these fields by Launchpad's mark for what the caller may not read. */
  public void redact(String... fields) {
    redacted.addAll(List.of(fields));
  }

  /** Makes it answer 404, and drops it from pages after they are cut. */
  public void hide() {
    refuseReads(new Refusal(404, "Object: <Root>, name: '" + path + "'"));
  }

  void refuseReads(Refusal refusal) {
    unreadable = refusal;
  }

  boolean visible() {
    return unreadable == null;
  }

  void checkReadable() {
    if (unreadable != null) {
      throw unreadable;
    }
  }

  /** Adds its own fields. A value that is an entry is written as its link. */
  abstract void describe(Map<String, Object> fields);

  Map<String, List<? extends Entry>> collections() {
    return Map.of();
  }

  /** Runs a read operation, which gives an entry, a list of entries, a plain value or null. */
  Object read(String operation, Arguments arguments) {
    throw Refusal.noSuchOperation(operation);
  }

  /** Runs a write operation, which gives what a read does, or a whole answer. */
  Object write(String operation, Arguments arguments) {
    throw Refusal.noSuchOperation(operation);
  }

  void patch(JsonNode changes, FakePerson caller) {
    allowOnly(changes);
  }

  static void allowOnly(JsonNode changes, String... writable) {
    for (var change : changes.properties()) {
      if (!List.of(writable).contains(change.getKey())) {
        throw new Refusal(400, change.getKey() + ": You tried to modify a read-only attribute.");
      }
    }
  }

  final Map<String, Object> json() {
    var fields = new LinkedHashMap<String, Object>();
    describe(fields);
    fields.replaceAll((name, value) -> value instanceof Entry entry ? entry.link() : value);
    collections().keySet().forEach(n -> fields.put(n + "_collection_link", link() + "/" + n));
    fields.put("http_etag", "\"0-" + Integer.toHexString(fields.toString().hashCode()) + "\"");
    fields.put("self_link", link());
    fields.put("web_link", webLink());
    fields.put("resource_type_link", site.api + "#" + type);
    redacted.forEach(name -> fields.put(name, "tag:launchpad.net:2008:redacted"));
    return fields;
  }
}
