package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.temporary;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.launchpad.api.WriteResult;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Marks Launchpad's bugs Fix Committed. Doing so again changes nothing. */
record LaunchpadBugs(WebService service, InstantSource clock) implements ForgeProvider.BugTracker {
  private static final Logger LOG = LoggerFactory.getLogger(LaunchpadBugs.class);
  private static final String FIX_COMMITTED = "Fix Committed";
  private static final int MAX_CONFLICTS = 3;

  /** The statuses that may be changed. The others are later ones, or a maintainer's decision. */
  private static final Set<String> EARLIER =
      Set.of(
          "New",
          "Incomplete",
          "Opinion",
          "Invalid",
          "Expired",
          "Confirmed",
          "Triaged",
          "In Progress",
          "Deferred",
          "Unknown");

  /**
   * Resolves each bug's task for this target. A bug that is unknown, is another project's, or that
   * the bot may not edit is logged and skipped, since anyone can write any number in a commit.
   */
  @Override
  public void resolve(Target target, List<Long> bugs) {
    Optional<BugTaskSelector> choice = BugTaskSelector.of(service, target, clock);
    Optional<ApiEntry> milestone = choice.flatMap(found -> milestone(target, found.project()));
    ForgeException fault = null;
    for (long bug : bugs) {
      String tasks = "bugs/" + bug + "/bug_tasks";
      try {
        Optional<ApiEntry> task = choice.flatMap(found -> found.among(service.listIfSeen(tasks)));
        if (task.isPresent()) {
          resolve(task.get(), milestone);
        } else {
          LOG.info("Leaving bug {} alone: the bot sees no task of it for {}", bug, target);
        }
      } catch (ForgeException e) {
        if (e.kind() != PERMANENT) {
          throw e;
        }
        // A permanent error is not retried, so do the other bugs before throwing it.
        fault = fault == null ? e : fault;
      }
    }
    if (fault != null) {
      throw fault;
    }
  }

  // Two requests, because Launchpad refuses a whole PATCH if one field is forbidden.
  private void resolve(ApiEntry task, Optional<ApiEntry> milestone) {
    set(task, "status", FIX_COMMITTED, LaunchpadBugs::isUnfixed);
    if (milestone.isPresent()) {
      ApiEntry fresh = service.get(task.link());
      set(fresh, "milestone_link", milestone.get().link(), LaunchpadBugs::needsMilestone);
    }
  }

  private static boolean isUnfixed(ApiEntry task) {
    return task.text("status").filter(EARLIER::contains).isPresent();
  }

  private static boolean needsMilestone(ApiEntry task) {
    return task.has("status", FIX_COMMITTED)
        && task.text("milestone_link").isEmpty()
        && !task.isRedacted("milestone_link");
  }

  /** A conditional write, so that a change made since the task was read is not undone. */
  private void set(ApiEntry read, String field, String value, Predicate<ApiEntry> needed) {
    String label = field.replace("_link", "");
    ApiEntry task = read;
    for (int conflicts = 0; needed.test(task); conflicts++) {
      if (conflicts == MAX_CONFLICTS) {
        throw temporary(task.link() + " keeps changing");
      }
      WriteResult written = service.patch(task, field, value);
      if (written.isForbidden()) {
        LOG.warn(
            "The bot's account may not set the {} of {}: make it a bug supervisor of the project",
            label,
            task.link());
        return;
      } else if (written.status() != 412) {
        written.orFail("change " + task.link());
        LOG.info("Set the {} of {} to {}", label, task.link(), ApiEntry.lastSegment(value));
        return;
      }
      task = service.get(task.link());
    }
  }

  private Optional<ApiEntry> milestone(Target target, ApiEntry project) {
    if (!target.get(Keys.SET_MILESTONE)) {
      return Optional.empty();
    }
    var active = new Milestones(service.listIfSeen(project.link() + "/active_milestones"));
    Optional<String> name = target.find(Keys.DEFAULT_MILESTONE);
    Optional<ApiEntry> found =
        name.isPresent()
            ? active.named(name.get())
            : active.current(LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC));
    if (found.isEmpty()) {
      LOG.warn(
          "{} has no active milestone{}, so none is set",
          project.link(),
          name.map(n -> " named " + n).orElse(""));
    }
    return found;
  }
}
