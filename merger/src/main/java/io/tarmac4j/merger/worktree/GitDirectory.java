package io.tarmac4j.merger.worktree;

import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * Writes the Git directory that commands see, as {@code git clone --single-branch} would. It only
 * borrows objects, and shares no ref, hook, setting or index with the bot.
 *
 * @param path {@code .git}, or a submodule's directory inside that
 */
record GitDirectory(Path path) {
  private static final String CONFIG =
      """
      [core]
      \trepositoryformatversion = 0
      \tfilemode = true
      \tbare = false
      \tlogallrefupdates = true
      [gc]
      \tauto = 0
      """;

  /** With {@code HEAD} at {@code commit}: on the origin's branch, or detached as in a submodule. */
  void create(Path repository, Origin origin, String commit, boolean detached) throws IOException {
    String ref = origin.branch().ref();
    String name = origin.branch().name();
    String tracking = "refs/remotes/origin/" + name;
    String url = origin.branch().remote().toString();
    for (String directory : List.of("refs/heads", "refs/tags", "hooks", "objects/pack")) {
      Files.createDirectories(path.resolve(directory));
    }
    write("config", CONFIG);
    configure("remote", "origin", "url", url, "fetch", "+" + ref + ":" + tracking);
    configure("branch", name, "remote", "origin", "merge", ref);
    write("HEAD", (detached ? commit : "ref: " + ref) + "\n");
    write(ref, (detached ? origin.tip().name() : commit) + "\n");
    write("refs/remotes/origin/HEAD", "ref: " + tracking + "\n");
    var packed = new StringBuilder(origin.tip().name() + " " + tracking + "\n");
    origin.tags().forEach((tag, value) -> packed.append(value.id().name() + " " + tag + "\n"));
    write("packed-refs", packed.toString());
    String reason =
        detached ? "checkout: moving from " + name + " to " + commit : "clone: from " + url;
    write(
        "logs/HEAD",
        "%s %s Tarmac <> %d +0000\t%s\n"
            .formatted(ObjectId.zeroId().name(), commit, Instant.now().getEpochSecond(), reason));
    write("info/exclude", "");
    write("objects/info/alternates", repository.resolve("objects") + "\n");
    if (Files.exists(repository.resolve("shallow"))) {
      Files.copy(repository.resolve("shallow"), path.resolve("shallow"));
    }
  }

  /** Adds settings, given as names and values in turn. */
  void configure(String section, @Nullable String subsection, String... settings)
      throws IOException {
    var config = new Config();
    for (int i = 0; i < settings.length; i += 2) {
      config.setString(section, subsection, settings[i], settings[i + 1]);
    }
    Files.writeString(path.resolve("config"), config.toText(), APPEND);
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(path.resolve(name).getParent());
    Files.writeString(path.resolve(name), text);
  }
}
