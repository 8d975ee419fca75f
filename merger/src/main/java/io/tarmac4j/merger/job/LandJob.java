package io.tarmac4j.merger.job;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.merger.gate.Gates;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** Moves trunk to a tree that has passed, if all that allowed it is still so. */
final class LandJob {
  private final Site site;
  private final @Nullable SigningKey key;
  private final Cancellation cancellation;

  LandJob(Site site, @Nullable SigningKey key, Cancellation cancellation) {
    this.site = site;
    this.key = key;
    this.cancellation = cancellation;
  }

  Outcome land(Job.Land job) throws IOException {
    Survey survey = Survey.of(site, job.changes());
    if (survey.unlanded().isEmpty()) {
      return new Landings(site).in(survey.trunk(), survey.all());
    }
    // Once trunk has moved, no fault of the forge may keep that from being told.
    survey.all().forEach(Reading::linkedBugs);
    var stacker = new Stacker(site, survey.trunk(), key);
    try {
      for (Reading reading : survey.unlanded()) {
        stacker.add(reading);
      }
      if (stacker.tip().equals(survey.trunk())) {
        return new Landings(site).in(survey.trunk(), survey.all());
      } else if (!stacker.stack().tree().equals(job.tree())) {
        return moved();
      }
      for (Reading reading : survey.unlanded()) {
        readAgain(reading.change(), stacker.rules());
      }
      Halt.ifCancelled(cancellation);
    } catch (Halt halt) {
      return unlessLanded(survey, stacker, halt.outcome());
    }
    return push(survey, stacker);
  }

  /** Fetching and merging may have taken long, so this is the last thing done before the push. */
  private void readAgain(Change change, Target rules) throws IOException, Halt {
    var reading = new Reading(site.forge(), change);
    Proposal proposal = reading.approved();
    ObjectId tip = reading.source().flatMap(site.mirror()::tip).orElse(null);
    List<Vote> votes =
        rules.get(Keys.VOTING_CRITERIA).isEmpty() ? List.of() : site.forge().votes(proposal);
    var approval =
        new Gates.Approval(rules, change.revision(), proposal.source().branch(), tip, votes);
    Halt.unlessPassed(Gates.check(approval), change, List.of());
  }

  private Outcome push(Survey survey, Stacker stacker) throws IOException {
    PushResult push;
    try {
      push = site.push(survey.trunk(), stacker.tip());
    } catch (ForgeException unknown) {
      // The connection may have broken after the ref moved.
      return unlessLanded(survey, stacker, new Outcome.Outage(ErrorMessages.describe(unknown)));
    }
    if (push instanceof PushResult.Pushed) {
      return new Landings(site).in(stacker.tip(), survey.all());
    } else if (push instanceof PushResult.Declined declined) {
      return new Outcome.Declined(
          new Finding(
              "the remote declined the push: " + declined.words().lines().findFirst().orElse(""),
              "The remote declined the push to %s:\n\n%s"
                  .formatted(site.trunk().name(), declined.words())));
    }
    return unlessLanded(survey, stacker, moved());
  }

  /** Another merger may have had the same job, and its landing changes statuses and branches. */
  private Outcome unlessLanded(Survey survey, Stacker stacker, Outcome otherwise)
      throws IOException {
    if (!site.mirror().isIntact()) {
      return otherwise instanceof Outcome.Outage
          ? otherwise
          : new Outcome.Outage("the mirror was deleted during the landing");
    }
    Survey now = survey.again(site);
    if (now.unlanded().isEmpty()) {
      return new Landings(site).in(now.trunk(), now.all());
    }
    boolean same = site.history().tree(now.trunk()).name().equals(stacker.stack().trunkTree());
    return same || otherwise instanceof Outcome.Stopped ? otherwise : moved();
  }

  private Outcome moved() {
    return new Outcome.Stale(site.trunk().name() + " has moved since the build");
  }
}
