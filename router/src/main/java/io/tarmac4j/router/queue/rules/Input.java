package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.queue.state.Candidate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A poll, a request, a merger's report or a timer that may change a target's queue. */
public sealed interface Input {
  /** Runs the rule for this kind of input; {@link MergeQueue#apply} calls it. */
  void applyTo(QueueTransaction queue);

  /** Every Approved proposal. The list may lack those approved after the poll {@code began}. */
  record Polled(
      Instant began, List<Candidate> approved, Map<String, Integer> priorities, Set<String> alone)
      implements Input {
    public Polled(Instant began, List<Candidate> approved) {
      this(began, approved, Map.of(), Set.of());
    }

    @Override
    public void applyTo(QueueTransaction queue) {
      new IntakeRules(queue).polled(this);
      alone.forEach(new AloneRules(queue)::mark);
    }
  }

  /** A lander approved a proposal, by {@code land} or {@code retry}. */
  record Approved(Candidate candidate, @Nullable Integer priority, String requester, boolean alone)
      implements Input {
    public Approved(Candidate candidate, @Nullable Integer priority, String requester) {
      this(candidate, priority, requester, false);
    }

    @Override
    public void applyTo(QueueTransaction queue) {
      new IntakeRules(queue).approved(this);
      if (alone) {
        new AloneRules(queue).mark(candidate.change().proposal());
      }
    }
  }

  /** Someone asked for a try build. */
  record Try(Candidate candidate, String requester) implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new TryBuilds(queue).start(this);
    }
  }

  /** Someone cancelled a proposal and its try builds. */
  record Cancel(String proposal, String requester) implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new IntakeRules(queue).cancel(this);
    }
  }

  /** Gives a queued proposal another priority, and leaves its approval as it is. */
  record Prioritize(String proposal, int priority) implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      queue.entry(proposal).ifPresent(entry -> queue.put(entry.withPriority(priority)));
    }
  }

  /** Someone paused the queue, for all but {@code priority} and above if that is at least 1. */
  record Pause(String requester, @Nullable String reason, @Nullable Integer priority)
      implements Input {
    public Pause(String requester, @Nullable String reason) {
      this(requester, reason, null);
    }

    @Override
    public void applyTo(QueueTransaction queue) {
      new IntakeRules(queue).pause(this);
    }
  }

  /** Someone resumed the queue. */
  record Resume(String requester) implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new IntakeRules(queue).resume(this);
    }
  }

  /** A merger started a job. */
  record Started(String job, String merger) implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new JobWatchdog(queue).started(job, merger);
    }
  }

  /** A job ended. */
  record Finished(String job, Outcome outcome, Duration took) implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new RuleChanges(queue).check();
      ResultRules.apply(queue, this);
    }
  }

  /**
   * The checks of a staged build were read from the forge.
   *
   * @param trunk trunk's tip, read after the checks if one has failed
   * @param error why they could not be read, if so
   */
  record ChecksRead(
      String job, List<CommitCheck> checks, @Nullable String trunk, @Nullable String error)
      implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new CiRules(queue).read(this);
    }
  }

  /** An outside CI posted a result for a commit that a job has staged. */
  record CheckPosted(String job, String commit, CommitCheck check) implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new CiRules(queue).posted(this);
    }
  }

  /** Time has passed, or the mergers have changed. Only the scheduler runs. */
  record Tick() implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {}
  }

  /**
   * {@code merge} has started and emptied the broker's job queues. Back-offs end, an unfinished
   * landing is sent again, and builds wait for the poll.
   */
  record RunStarted() implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new IntakeRules(queue).runStarted();
      new PauseRules(queue).readFreeze();
      new RuleChanges(queue).check();
    }
  }

  /** {@code serve} has started. A failing trunk may have been fixed while no router ran. */
  record ServiceStarted() implements Input {
    @Override
    public void applyTo(QueueTransaction queue) {
      new RuleChanges(queue).check();
      new PauseRules(queue).readFreeze();
      new TrunkHealth(queue).recheckNow();
    }
  }
}
