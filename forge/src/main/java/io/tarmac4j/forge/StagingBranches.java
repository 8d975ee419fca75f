package io.tarmac4j.forge;

import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names of a target's staging branches: the prefix, a hash of the target's name, the job and
 * the commit. The hash keeps them apart from people's branches and from those of other targets.
 */
public record StagingBranches(Target target) {
  /** A job that is delivered twice may stage two commits, so the name has the commit too. */
  public String ref(String job, String commit) {
    return start() + job + "-" + commit.substring(0, 7);
  }

  /** The job that a ref was made for; empty if it is not a staging branch of this target. */
  public Optional<String> job(String ref) {
    Matcher name = Pattern.compile(Pattern.quote(start()) + "([\\w.-]+)-[0-9a-f]{7}").matcher(ref);
    return name.matches() ? Optional.of(name.group(1)) : Optional.empty();
  }

  private String start() {
    String hash = Sha256.of(List.of(target.name())).substring(0, 6);
    return "refs/heads/" + target.get(Keys.CI_BRANCH_PREFIX) + hash + "-";
  }
}
