package io.tarmac4j.forge.git;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Tells whether a repository on this machine would take any push as it comes: it is ours and bare,
 * and has no hook and no setting that {@code git receive-pack} would act on.
 */
final class PlainRepository {
  /** How long a change to the user's or the system's configuration may go unseen. */
  private static final Duration MEMORY = Duration.ofSeconds(30);

  private static final Pattern MATTERS =
      Pattern.compile(
          "(receive|transfer|hook|extensions|core\\.(hookspath|sharedrepository|fsync)).*",
          Pattern.DOTALL);

  private record Answer(String config, long asked, boolean plain) {}

  private static final Map<Path, Answer> ANSWERS = new ConcurrentHashMap<>();

  private PlainRepository() {}

  static boolean test(Path directory) throws IOException {
    String[] hooks = directory.resolve("hooks").toFile().list();
    if ((hooks != null && !Arrays.stream(hooks).allMatch(name -> name.endsWith(".sample")))
        || Files.exists(directory.resolve("shallow"))
        || !Files.isRegularFile(directory.resolve("config"))
        || !Files.getOwner(directory).getName().equals(System.getProperty("user.name"))) {
      return false;
    }
    String config = Arrays.toString(Files.readAllBytes(directory.resolve("config")));
    long now = System.nanoTime();
    ANSWERS.values().removeIf(answer -> now - answer.asked() > MEMORY.toNanos());
    Answer answer = ANSWERS.get(directory);
    if (answer == null || !answer.config().equals(config)) {
      answer = new Answer(config, now, askGit(directory));
      ANSWERS.put(directory, answer);
    }
    return answer.plain();
  }

  private static boolean askGit(Path directory) {
    var output = GitCommand.in(directory).asUser().env("GIT_DIR", ".").run("config", "-z", "-l");
    var settings = Arrays.asList(output.text().split("\0", -1));
    return output.ok()
        && settings.contains("core.bare\ntrue")
        && settings.stream().noneMatch(MATTERS.asMatchPredicate());
  }
}
