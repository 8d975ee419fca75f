package io.tarmac4j.merger.sandbox;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.tarmac4j.merger.worktree.FileDeleter;
import io.tarmac4j.merger.worktree.WorkTree;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The file system that a sandboxed command sees: nothing but what is named here. */
final class Mounts {
  private static final List<Path> SYSTEM =
      paths(
          "/usr /bin /sbin /lib /lib32 /lib64 /libx32 /etc /opt /sys /nix /snap /var/lib/dpkg"
              + " /var/lib/rpm /var/cache/fontconfig /run/current-system");
  private static final List<Path> SCRATCH = paths("/tmp /var/tmp");

  /** System accounts often have one of these as their home. No home can be mounted there. */
  private static final List<Path> NO_HOME = paths("/usr /bin /sbin /etc /dev /proc");

  private static final String READ = "--ro-bind";
  private static final String WRITE = "--bind";

  private record Mount(String option, @Nullable Path source, Path place) {
    boolean has(Path file) {
      return option.equals("--symlink")
          || (source != null && Files.isRegularFile(source.resolve(place.relativize(file))));
    }
  }

  private final List<Mount> mounts = new ArrayList<>();
  private final HiddenPaths hidden;
  private @Nullable Path ownHome;

  /** The system and the tools on the bot's PATH, read-only, and empty scratch directories. */
  Mounts(Config config) throws IOException {
    hidden = new HiddenPaths(config);
    for (Path path : SYSTEM) {
      if (Files.isSymbolicLink(path) && inSystem(path)) {
        mounts.add(new Mount("--symlink", Files.readSymbolicLink(path), path));
      } else if (Files.exists(path)) {
        show(READ, path);
      }
    }
    mounts.add(new Mount("--proc", null, Path.of("/proc")));
    mounts.add(new Mount("--dev", null, Path.of("/dev")));
    SCRATCH.forEach(path -> mounts.add(new Mount("--tmpfs", null, path)));
    Path resolver = Path.of("/etc/resolv.conf");
    if (Files.exists(resolver) && !inSystem(resolver)) {
      show(READ, resolver.toRealPath());
    }
    for (String name : System.getenv().getOrDefault("PATH", "").split(":", -1)) {
      Path path = Path.of(name);
      if (name.matches("/.*/s?bin/?") && isOutsideTool(path) && !hidden.covers(path.toRealPath())) {
        show(READ, path);
      }
    }
  }

  /** The sandbox's home is mounted at the bot's own, because Java ignores $HOME. */
  static List<Path> homes() {
    return Stream.of(Dirs.userHome(), Path.of(System.getProperty("user.home")))
        .map(Path::normalize)
        .filter(path -> path.isAbsolute() && path.getNameCount() > 0 && !SCRATCH.contains(path))
        .filter(path -> NO_HOME.stream().noneMatch(path::startsWith))
        .filter(path -> Files.exists(path) || SYSTEM.stream().noneMatch(path::startsWith))
        .distinct()
        .toList();
  }

  /** The value of HOME in the sandbox. */
  static Path home() {
    return homes().stream().findFirst().orElse(Path.of("/home/tarmac"));
  }

  Mounts withHome(Path directory) throws IOException {
    ownHome = Files.createDirectories(directory);
    FileDeleter.unlock(directory);
    homePlaces().forEach(place -> mounts.add(new Mount(WRITE, directory, place)));
    return this;
  }

  /** Adds JAVA_HOME and what {@code sandbox_read} and {@code sandbox_write} name. */
  Mounts allowing(Target target) throws IOException {
    Path java = Path.of(System.getenv().getOrDefault("JAVA_HOME", ""));
    if (java.isAbsolute() && Files.exists(java.resolve("bin/java")) && isOutsideTool(java)) {
      show(READ, java);
    }
    allow(READ, Keys.SANDBOX_READ, target);
    allow(WRITE, Keys.SANDBOX_WRITE, target);
    return this;
  }

  /** Adds the work tree, and the objects that its {@code .git} borrows. */
  Mounts building(WorkTree tree) {
    mounts.add(new Mount(WRITE, tree.path(), tree.path()));
    Stream.of(
            tree.mirror().resolve("objects"), tree.mirror().resolve("lfs/objects"), tree.modules())
        .filter(Files::exists)
        .forEach(path -> mounts.add(new Mount(READ, path, path)));
    return this;
  }

  /** Bubblewrap's arguments. A deeper mount covers a shallower one, and a later one an earlier. */
  List<String> arguments() throws IOException {
    mounts.sort(Comparator.comparingInt(mount -> mount.place().getNameCount()));
    var arguments = new ArrayList<String>();
    for (Mount mount : mounts) {
      clearTheWay(mount);
      arguments.add(mount.option());
      if (mount.source() != null) {
        arguments.add(mount.source().toString());
      }
      arguments.add(mount.place().toString());
    }
    arguments.addAll(List.of("--remount-ro", "/"));
    return arguments;
  }

  /** Whether the sandbox has a file at this path. */
  boolean shows(Path file) {
    return covering(file).filter(mount -> mount.has(file)).isPresent();
  }

  /** Whether the sandbox has, at this path, the machine's own file or directory. */
  boolean showsTheSame(Path path) {
    return covering(path).filter(mount -> mount.source() != null).isPresent();
  }

  private Optional<Mount> covering(Path path) {
    return mounts.stream()
        .filter(mount -> path.startsWith(mount.place()))
        .reduce((a, b) -> b.place().startsWith(a.place()) ? b : a);
  }

  private void allow(String option, Key<List<Path>> key, Target target) throws IOException {
    for (Path path : target.get(key)) {
      if (!Files.exists(path) || path.normalize().getNameCount() == 0) {
        String why = Files.exists(path) ? "everything: set sandbox = none" : "missing";
        throw new IOException("%s names %s, which is %s".formatted(key.name(), path, why));
      }
      // Where the system is shown, links are too, and lead to the real path.
      show(
          option,
          SYSTEM.stream().anyMatch(path::startsWith) ? path.toRealPath() : path.normalize());
    }
  }

  private void show(String option, Path place) throws IOException {
    Path source = place.toRealPath();
    mounts.add(new Mount(option, source, place));
    for (Path secret : hidden.inside(source)) {
      Path at = place.resolve(source.relativize(secret));
      mounts.add(
          Files.isDirectory(secret)
              ? new Mount("--tmpfs", null, at)
              : new Mount(READ, Path.of("/dev/null"), at));
    }
  }

  /**
   * Mount points in the home are made in a directory that earlier builds could write. A link left
   * on the way would lead bubblewrap elsewhere, and a file would stop every later build.
   */
  private void clearTheWay(Mount mount) throws IOException {
    for (Path home : homePlaces()) {
      if (ownHome == null || !mount.place().startsWith(home) || mount.place().equals(home)) {
        continue;
      }
      Path step = ownHome;
      Path last = ownHome.resolve(home.relativize(mount.place()));
      boolean ofFile = mount.source() != null && !Files.isDirectory(mount.source());
      for (Path name : home.relativize(mount.place())) {
        FileDeleter.unlock(step);
        step = step.resolve(name);
        boolean fits =
            (ofFile && step.equals(last))
                ? Files.isRegularFile(step, NOFOLLOW_LINKS)
                : Files.isDirectory(step, NOFOLLOW_LINKS);
        if (!fits) {
          FileDeleter.delete(step);
          break;
        }
      }
    }
  }

  private static List<Path> homePlaces() {
    List<Path> homes = homes();
    return homes.isEmpty() ? List.of(home()) : homes;
  }

  private static boolean isOutsideTool(Path path) {
    return Files.isDirectory(path) && SYSTEM.stream().noneMatch(path::startsWith);
  }

  private static boolean inSystem(Path path) throws IOException {
    return Files.exists(path) && SYSTEM.stream().anyMatch(path.toRealPath()::startsWith);
  }

  private static List<Path> paths(String names) {
    return Stream.of(names.split(" ", 0)).map(Path::of).toList();
  }
}
