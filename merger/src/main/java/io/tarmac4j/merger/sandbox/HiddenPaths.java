package io.tarmac4j.merger.sandbox;

import io.tarmac4j.merger.worktree.SubmoduleUrl;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a sandbox must not show, even where it lies inside a directory that is shown. */
final class HiddenPaths {
  /** A bot that runs as root owns these, so their modes would not protect them. */
  private static final List<String> OF_THE_SYSTEM =
      List.of(
          "/etc/shadow",
          "/etc/shadow-",
          "/etc/gshadow",
          "/etc/gshadow-",
          "/etc/krb5.keytab",
          "/etc/ssl/private",
          "/etc/pki/tls/private",
          "/etc/letsencrypt",
          "/etc/credstore",
          "/etc/ssh/ssh_host_rsa_key",
          "/etc/ssh/ssh_host_ecdsa_key",
          "/etc/ssh/ssh_host_ed25519_key",
          "/etc/tarmac",
          "/etc/default/tarmac");

  private static final List<String> IN_THE_HOME =
      List.of("", ".ssh", ".gnupg", ".netrc", ".git-credentials");

  private final Set<Path> paths = new HashSet<>();

  HiddenPaths(Config config) {
    Dirs dirs = config.dirs();
    var named =
        new ArrayList<>(
            List.of(
                dirs.configFile(), dirs.config(), dirs.credentials(), dirs.cache(), dirs.state()));
    named.addAll(dirs.plugins());
    named.addAll(config.secretFiles());
    config.find(Keys.LOG_FILE).ifPresent(named::add);
    OF_THE_SYSTEM.forEach(name -> named.add(Path.of(name)));
    Mounts.homes().forEach(home -> IN_THE_HOME.forEach(name -> named.add(home.resolve(name))));
    for (Target target : config.targets()) {
      Stream.of(Keys.SSH_KEY, Keys.SIGNING_KEY, Keys.TREE_DIR)
          .forEach(key -> target.find(key).ifPresent(named::add));
      target
          .find(Keys.URL)
          .filter(SubmoduleUrl::isLocal)
          .ifPresent(url -> named.add(Path.of(url.replaceFirst("^file://", ""))));
    }
    named.stream().filter(Files::exists).forEach(this::add);
  }

  private void add(Path path) {
    try {
      paths.add(path.toRealPath());
    } catch (IOException e) {
      paths.add(path);
    }
  }

  /** Whether a real path is hidden, or lies in a hidden directory. */
  boolean covers(Path path) {
    return paths.stream().anyMatch(path::startsWith);
  }

  /** The outermost hidden paths inside a directory, given by its real path. */
  List<Path> inside(Path directory) {
    List<Path> all =
        paths.stream()
            .filter(path -> path.startsWith(directory) && !path.equals(directory))
            .toList();
    return all.stream()
        .filter(path -> all.stream().noneMatch(up -> path.startsWith(up) && !path.equals(up)))
        .toList();
  }
}
