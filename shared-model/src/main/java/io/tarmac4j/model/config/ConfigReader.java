package io.tarmac4j.model.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Turns sections of text into typed values, and reports errors and warnings. */
final class ConfigReader {
  private static final String DEFAULTS = "DEFAULT";
  private static final String GLOBAL = "Tarmac";
  private static final String NOT_IN_TREE =
      " is ignored: a tree may give only the commands, checks, time-outs,"
          + " voting_criteria, allowed_contributors and the template, under [Tarmac]";

  private final Ini ini;
  private final Path base;
  private final Secrets secrets = new Secrets();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> referenced;

  private ConfigReader(Ini ini, Path base) {
    this.ini = ini;
    this.base = base;
    this.referenced = Interpolation.references(ini);
  }

  static Config read(Ini ini, Dirs dirs) {
    Path base = Objects.requireNonNullElse(dirs.configFile().getParent(), dirs.config());
    return new ConfigReader(ini, base).config(dirs);
  }

  /** Reads trunk's own tarmac.conf, which may set only some keys. */
  static Values inTree(Ini ini, Consumer<String> warn) {
    ConfigReader reader = new ConfigReader(ini, Path.of(""));
    Map<String, Ini.Entry> entries = layered(reader.named(DEFAULTS), reader.named(GLOBAL));
    for (Ini.Section section : ini.sections()) {
      for (Ini.Entry entry : section.entries().values()) {
        Optional<Key<?>> key = reader.check(entry);
        if (key.isPresent() && (!isShared(section) || key.get().scope() != Key.Scope.IN_TREE)) {
          reader.warnings.add(ini.at(entry.line(), entry.key() + NOT_IN_TREE));
        }
      }
    }
    reader.warnings.forEach(warn);
    Values values = reader.values(entries, key -> key.scope() == Key.Scope.IN_TREE);
    Optional<String> problem = NamedCheck.problem(values);
    if (problem.isPresent()) {
      throw new ConfigException(ini.file() + " " + problem.get());
    }
    return values;
  }

  private Config config(Dirs dirs) {
    TargetName.checkAll(ini);
    Map<String, Target> targets = new LinkedHashMap<>();
    for (Ini.Section section : ini.sections()) {
      boolean known = false;
      for (Ini.Entry entry : section.entries().values()) {
        Optional<Key<?>> key = check(entry);
        known |= key.isPresent();
        if (key.equals(Optional.of(Keys.LOG_FILE)) && !isShared(section)) {
          warnings.add(ini.at(entry.line(), "log_file is ignored here; only [Tarmac] sets it"));
        } else if (key.isPresent() && key.get().scope() == Key.Scope.GLOBAL && !isShared(section)) {
          throw ini.error(
              entry.line(), entry.key() + " belongs in [Tarmac], not in a target's section");
        }
      }
      if (isShared(section)) {
        continue;
      }
      if (!known && !section.name().contains(":")) {
        warnings.add(
            ini.at(section.line(), "[" + section.name() + "] names no target, and is ignored"));
        continue;
      }
      Target target = target(section);
      if (targets.put(target.name(), target) != null) {
        throw ini.error(section.line(), "another section already names " + target);
      }
    }
    Values global =
        values(layered(named(DEFAULTS), named(GLOBAL)), key -> key.scope() == Key.Scope.GLOBAL);
    Config config =
        new Config(
            ini, dirs, global, List.copyOf(targets.values()), List.copyOf(warnings), secrets);
    Optional<String> problem = Combinations.problem(config);
    if (problem.isPresent()) {
      throw new ConfigException(dirs.configFile() + ": " + problem.get());
    }
    return config;
  }

  private Target target(Ini.Section section) {
    TargetName name;
    try {
      name = TargetName.parse(section.name());
    } catch (IllegalArgumentException e) {
      throw ini.error(section.line(), "[" + section.name() + "]: " + e.getMessage());
    }
    // As in configparser, [DEFAULT] is part of every section, and so comes before [Tarmac].
    Map<String, Ini.Entry> entries =
        layered(layered(named(GLOBAL), named(DEFAULTS)), section.entries());
    Interpolation interpolation = new Interpolation(ini, entries);
    Map<String, String> pluginKeys = new HashMap<>();
    entries.values().stream()
        .filter(entry -> Keys.find(entry.key()).isEmpty())
        .forEach(entry -> pluginKeys.put(entry.key(), interpolation.expand(entry)));
    Values values = values(entries, key -> key.scope() != Key.Scope.GLOBAL);
    boolean alone = ini.sections().stream().allMatch(it -> isShared(it) || it.equals(section));
    Target target =
        new Target(name, values, pluginKeys, (alone ? entries : section.entries()).keySet());
    Optional<String> problem = NamedCheck.problem(values).or(() -> Combinations.problem(target));
    if (problem.isPresent()) {
      throw ini.error(section.line(), "[" + target + "] " + problem.get());
    }
    ForgeRegistry.find(target.forge())
        .ifPresent(it -> it.secretFiles(target).forEach(secrets::addFile));
    return target;
  }

  private Optional<Key<?>> check(Ini.Entry entry) {
    Spelling.checkIndents(ini, entry);
    Optional<Key<?>> key = Keys.find(entry.key());
    if (key.isEmpty() && !referenced.contains(entry.key())) {
      warnings.add(Spelling.unknown(ini, entry));
    } else if (key.equals(Optional.of(Keys.COMMIT_MESSAGE_TEMPLATE))) {
      Spelling.unknownFields(ini, entry).ifPresent(warnings::add);
    }
    return key;
  }

  private Values values(Map<String, Ini.Entry> entries, Predicate<Key<?>> wanted) {
    Interpolation interpolation = new Interpolation(ini, entries);
    Map<String, Optional<Object>> values = new HashMap<>();
    for (Ini.Entry entry : entries.values()) {
      Key<?> key = Keys.find(entry.key()).filter(wanted).orElse(null);
      if (key != null) {
        String text = interpolation.expand(entry);
        Optional<Object> value =
            text.isEmpty() ? Optional.empty() : Optional.of(value(key, entry, text));
        if (values.put(key.name(), value) != null) {
          throw ini.error(
              entry.line(), "give " + key.name() + " or " + key.name() + "_file, not both");
        }
      }
    }
    return new Values(values, base);
  }

  private Object value(Key<?> key, Ini.Entry entry, String text) {
    if (!Spelling.isScript(key.name())) {
      secrets.addThoseIn(text);
    }
    try {
      Object value = key.type().read(entry.key().equals(key.name()) ? text : secretIn(text), base);
      if (value instanceof Secret secret) {
        secrets.add(secret);
        secrets.addThoseIn(secret.reveal());
      } else if (value instanceof List<?> items) {
        for (Object item : items) {
          if (item instanceof Channel channel && channel.key() != null) {
            secrets.add(channel.key());
          }
        }
      }
      return value;
    } catch (IllegalArgumentException e) {
      boolean hinted = String.valueOf(e.getMessage()).contains(Types.COMMENT_HINT);
      String hint = !hinted && text.matches(".*\\s[#;].*") ? " (" + Types.COMMENT_HINT + ")" : "";
      throw ini.error(entry.line(), secrets.scrub(entry.key() + ": " + e.getMessage() + hint));
    }
  }

  private String secretIn(String name) {
    Path file = Types.PATH.read(name, base);
    secrets.addFile(file);
    try (InputStream in = Files.newInputStream(file)) {
      String secret =
          new String(in.readNBytes(Config.MAX_BYTES), UTF_8).replace("\uFEFF", "").strip();
      if (secret.isEmpty()) {
        throw new IllegalArgumentException(file + " is empty");
      }
      return secret;
    } catch (IOException e) {
      throw new IllegalArgumentException(ErrorMessages.describe(e), e);
    }
  }

  private Map<String, Ini.Entry> named(String name) {
    List<Ini.Section> found =
        ini.sections().stream().filter(section -> section.name().equalsIgnoreCase(name)).toList();
    if (found.size() > 1) {
      throw ini.error(
          found.get(1).line(), "[" + name + "] is already on line " + found.get(0).line());
    }
    return found.isEmpty() ? Map.of() : found.get(0).entries();
  }

  private static boolean isShared(Ini.Section section) {
    return section.name().equalsIgnoreCase(GLOBAL) || section.name().equalsIgnoreCase(DEFAULTS);
  }

  /** Merges two sets of entries. A secret in {@code above} replaces both of its forms below. */
  private static Map<String, Ini.Entry> layered(
      Map<String, Ini.Entry> below, Map<String, Ini.Entry> above) {
    Map<String, Ini.Entry> entries = new LinkedHashMap<>(below);
    for (String name : above.keySet()) {
      Keys.find(name)
          .filter(Key::isSecret)
          .map(key -> List.of(key.name(), key.name() + "_file"))
          .ifPresent(entries.keySet()::removeAll);
    }
    entries.putAll(above);
    return entries;
  }
}
