package io.tarmac4j.model.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;

/** A branch that proposals land on, with its settings. */
public final class Target {
  private final TargetName name;
  private final Values values;
  private final Map<String, String> pluginKeys;
  private final Set<String> ownKeys;

  Target(TargetName name, Values values, Map<String, String> pluginKeys, Set<String> ownKeys) {
    this.name = name;
    this.values = values;
    this.pluginKeys = Map.copyOf(pluginKeys);
    this.ownKeys = Set.copyOf(ownKeys);
  }

  /** The section's name, such as {@code git:gadget:stable}. */
  public String name() {
    return name.toString();
  }

  /** The prefix of the section's name, which says what kind of forge the target is on. */
  public String forge() {
    return name.forge();
  }

  /** The repository's name, as written in the section's name. */
  public String repository() {
    return name.repository();
  }

  /** The branch, without {@code refs/heads/}; empty for the repository's default. */
  public Optional<String> branch() {
    return Optional.ofNullable(name.branch());
  }

  /** A name for the target's own files, safe on any file system and unique to it. */
  public String fileName() {
    String readable = name().replaceAll("[^A-Za-z0-9]+", "-");
    String unique = UUID.nameUUIDFromBytes(name().getBytes(UTF_8)).toString().substring(0, 8);
    return readable.substring(0, Math.min(60, readable.length())) + "-" + unique;
  }

  /** The value of a key that has a default. Lists default to empty. */
  public <T> T get(Key<T> key) {
    return values.get(key);
  }

  public <T> Optional<T> find(Key<T> key) {
    return values.find(key);
  }

  /** Whether the key is given, even with an empty value. */
  public boolean sets(Key<?> key) {
    return values.has(key);
  }

  /** Whether the key is given for this target alone: in its section, or with no other target. */
  boolean setsAlone(Key<?> key) {
    return ownKeys.contains(key.name());
  }

  /** The named checks, in the order of their names. */
  public List<NamedCheck> checks() {
    return NamedCheck.in(values);
  }

  /** The keys that the bot does not know, which are left to plugins. */
  public Map<String, String> pluginKeys() {
    return pluginKeys;
  }

  /** This target with one key set, as by a command-line flag. */
  public <T> Target with(Key<T> key, T value) {
    return new Target(name, values.with(key, value), pluginKeys, ownKeys);
  }

  /**
   * This target with the settings of trunk's own tarmac.conf added. The operator's settings win.
   *
   * @param warnings called for each key that the file may not set
   * @throws ConfigException if the file is wrong, or longer than {@link Config#MAX_BYTES}
   */
  public Target withInTree(byte[] file, Consumer<String> warnings) {
    Ini ini = Ini.parse("tarmac.conf in " + name, file);
    Values inTree = ConfigReader.inTree(ini, warnings);
    if (checks().isEmpty()) {
      return new Target(name, NamedCheck.without(values).over(inTree), pluginKeys, ownKeys);
    }
    if (!NamedCheck.in(inTree).isEmpty()) {
      warnings.accept(
          ini.file() + ": its checks are ignored, since the operator's file has checks");
    }
    return new Target(name, values.over(NamedCheck.without(inTree)), pluginKeys, ownKeys);
  }

  /** Equal for two readings of a section that give the same values. */
  List<Object> settings() {
    return List.of(name, values, pluginKeys, Channel.privateTo(this));
  }

  @Override
  public String toString() {
    return name();
  }
}
