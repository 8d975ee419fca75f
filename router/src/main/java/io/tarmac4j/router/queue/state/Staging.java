package io.tarmac4j.router.queue.state;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.messages.Outcome;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a job's run in an outside CI.
 *
 * @param build the merger's report; null until it comes, and a quick CI may post results before
 * @param since when that report came
 * @param read the checks that the forge last showed
 * @param posted the checks that came to {@code POST /api/checks}
 * @param error why the forge could not be read, if the last attempt failed
 * @param pushed the commit that the bot last moved trunk to while this job was running
 */
public record Staging(
    Outcome.@Nullable Staged build,
    @Nullable Instant since,
    List<CommitCheck> read,
    List<Posted> posted,
    @Nullable String error,
    @Nullable String pushed) {
  public static final Staging NONE = new Staging(null, null, List.of(), List.of(), null, null);

  /** A result that was posted for a commit. */
  public record Posted(String commit, CommitCheck check) {
    boolean replaces(Posted old) {
      return commit.equals(old.commit) && check.name().equals(old.check.name());
    }
  }

  /** The checks that must pass, each in its present state. */
  public List<CommitCheck> checks(List<String> required) {
    var ours = posted.stream().filter(it -> build != null && it.commit.equals(build.commit()));
    return CommitCheck.required(
        required, Stream.concat(read.stream(), ours.map(Posted::check)).toList());
  }

  public Staging staged(Outcome.Staged report, Instant now) {
    return new Staging(report, now, read, posted, error, pushed);
  }

  public Staging withRead(List<CommitCheck> checks) {
    return new Staging(build, since, checks, posted, null, pushed);
  }

  public Staging withError(String why) {
    return new Staging(build, since, read, posted, why, pushed);
  }

  public Staging with(Posted result) {
    var others = posted.stream().filter(old -> !result.replaces(old));
    var all = Stream.concat(others, Stream.of(result)).toList();
    return new Staging(build, since, read, all, error, pushed);
  }

  public Staging withPushed(String commit) {
    return new Staging(build, since, read, posted, error, commit);
  }
}
