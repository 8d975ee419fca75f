package io.tarmac4j.forge.launchpad.fake;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Every entry, by path. */
final class Site {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSxxx").withZone(ZoneOffset.UTC);

  final String api;
  final String web;
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final AtomicInteger ids = new AtomicInteger();
  private Instant last = Instant.EPOCH;

  Site(String origin) {
    api = origin + "/devel/";
    web = origin + "/web/";
  }

  <T extends Entry> T add(T entry) {
    entries.put(entry.path(), entry);
    return entry;
  }

  <T extends Entry> T findOrAdd(String path, Class<T> type, Supplier<T> fresh) {
    return type.cast(entries.computeIfAbsent(path, unused -> fresh.get()));
  }

  Entry find(String path) {
    return entries.get(path);
  }

  <T extends Entry> List<T> all(Class<T> type) {
    return entries.values().stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** The entry that a parameter links to: by its API address, never its web address. */
  <T extends Entry> T linked(String name, String link, Class<T> type) {
    Entry entry =
        link.startsWith(api)
            ? find(link.substring(api.length()))
            : link.startsWith("/") ? find(link.substring(1)) : null;
    if (!type.isInstance(entry) || !entry.visible()) {
      throw new Refusal(400, name + ": No such object \"" + link + "\".");
    }
    return type.cast(entry);
  }

  int nextId() {
    return ids.incrementAndGet();
  }

  /** The time, never the same millisecond twice. */
  synchronized String now() {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
    last = now.isAfter(last.plusMillis(1)) ? now : last.plusMillis(1);
    return TIME.format(last);
  }
}
