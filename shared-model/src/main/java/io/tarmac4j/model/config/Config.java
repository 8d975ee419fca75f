package io.tarmac4j.model.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Host;
import io.tarmac4j.model.Person;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The operator's tarmac.conf, read and checked. */
public final class Config {
  public static final int MAX_BYTES = 4 * 1024 * 1024;

  private final Ini ini;
  private final Dirs dirs;
  private final Values values;
  private final List<Target> targets;
  private final List<String> warnings;
  private final Secrets secrets;

  Config(
      Ini ini,
      Dirs dirs,
      Values values,
      List<Target> targets,
      List<String> warnings,
      Secrets secrets) {
    this.ini = ini;
    this.dirs = dirs;
    this.values = values;
    this.targets = List.copyOf(targets);
    this.warnings = List.copyOf(warnings);
    this.secrets = secrets;
  }

  /** Reads the file that {@code dirs} names, or throws {@link ConfigException}. */
  public static Config load(Dirs dirs) {
    Path file = dirs.configFile();
    try (InputStream in = Files.newInputStream(file)) {
      return ConfigReader.read(Ini.parse(file.toString(), in.readNBytes(MAX_BYTES + 1)), dirs);
    } catch (NoSuchFileException e) {
      throw new ConfigException(
          file
              + " does not exist. Write it with a section for each target, such as\n\n"
              + ForgeRegistry.sectionFor("/srv/git/gadget.git").indent(2)
              + "  verify_command = make check");
    } catch (IOException e) {
      throw new ConfigException("cannot read " + file + ": " + ErrorMessages.describe(e));
    }
  }

  /** Reads a text as if it were the file that {@code dirs} names; see {@link Dirs#under}. */
  public static Config parse(String text, Dirs dirs) {
    return ConfigReader.read(Ini.parse(dirs.configFile().toString(), text.getBytes(UTF_8)), dirs);
  }

  public Dirs dirs() {
    return dirs;
  }

  /** The value in {@code [Tarmac]} of a key that has a default. */
  public <T> T get(Key<T> key) {
    return values.get(key);
  }

  /** The value in {@code [Tarmac]} of a key, if it has one. */
  public <T> Optional<T> find(Key<T> key) {
    return values.find(key);
  }

  /** The targets, in the file's order. */
  public List<Target> targets() {
    return targets;
  }

  /** The target with this name, or the only one that has it after its prefix. */
  public Optional<Target> findTarget(String name) {
    List<Target> found =
        targets.stream()
            .filter(t -> t.name().equals(name) || t.name().equals(t.forge() + ":" + name))
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** As {@link #findTarget}, but throws a {@link ConfigException} that lists the targets. */
  public Target target(String name) {
    return findTarget(name)
        .orElseThrow(
            () ->
                new ConfigException(
                    "no target is named " + name + "; " + dirs.configFile() + " has " + targets));
  }

  /** This configuration with its targets changed, as by command-line flags. */
  public Config withTargets(List<Target> changed) {
    return new Config(ini, dirs, values, changed, warnings, secrets);
  }

  /**
   * The file as if it had an empty section for each of these targets that lacks one, where the
   * forge needs no more than the name.
   */
  public Config withImpliedSections(List<String> names) {
    List<Ini.Section> sections = new ArrayList<>(ini.sections());
    names.stream()
        .distinct()
        .filter(name -> findTarget(name).isEmpty() && ForgeRegistry.needsNoSection(name))
        .forEach(name -> sections.add(new Ini.Section(name, 0, Map.of())));
    return sections.size() == ini.sections().size()
        ? this
        : ConfigReader.read(new Ini(ini.file(), sections), dirs);
  }

  /** The dashboard's root as people reach it, with a final slash. */
  public String dashboardUrl() {
    Listen listen = get(Keys.HTTP_LISTEN);
    boolean everywhere = listen.host().equals("0.0.0.0") || listen.host().equals("[::]");
    String own = "http://" + (everywhere ? Host.name() : listen.host()) + ":" + listen.port() + "/";
    return find(Keys.HTTP_URL).map(URI::toString).orElse(own);
  }

  public Person committer() {
    return find(Keys.COMMITTER).orElseGet(() -> Person.of("Tarmac", "tarmac@" + Host.name()));
  }

  /** Warnings about the file, such as unknown keys. */
  public List<String> warnings() {
    return warnings;
  }

  /** The files that hold secrets, which commands must not see. */
  public List<Path> secretFiles() {
    return secrets.files();
  }

  /** Adds a secret that came from elsewhere to those that {@link #scrub} masks. */
  public void conceal(Secret secret) {
    secrets.add(secret);
  }

  /** The text with every known secret, and every password in a URL, masked. */
  public String scrub(String text) {
    return secrets.scrub(text);
  }

  /** For text that is still growing: the length of its start that cuts no secret in two. */
  public int scrubbableLength(String text) {
    return secrets.settled(text);
  }

  /** This configuration, with the running one's values for these keys of {@code [Tarmac]}. */
  public Config keeping(Config running, List<Key<?>> keys) {
    var given = new HashMap<>(values.given());
    for (Key<?> key : keys) {
      Optional<Object> value = running.values.given().getOrDefault(key.name(), Optional.empty());
      given.put(key.name(), value);
      if (value.orElse(null) instanceof Secret secret) {
        secrets.add(secret);
        secrets.addThoseIn(secret.reveal());
      }
    }
    running.secretFiles().forEach(secrets::addFile);
    return new Config(ini, dirs, new Values(given, values.base()), targets, warnings, secrets);
  }

  /** Whether every key and target is the same in both. */
  public boolean hasSameSettings(Config other) {
    return Keys.all().stream().allMatch(key -> find(key).equals(other.find(key)))
        && targets.stream()
            .map(Target::settings)
            .toList()
            .equals(other.targets.stream().map(Target::settings).toList());
  }
}
