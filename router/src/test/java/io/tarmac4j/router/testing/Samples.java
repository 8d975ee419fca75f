package io.tarmac4j.router.testing;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.queue.state.Candidate;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Proposals and outcomes for tests that need no repository. */
public final class Samples {
  public static final String TARGET = "git:gadget";
  public static final Instant NOON = Instant.parse("2026-01-05T12:00:00Z");

  private Samples() {}

  /** A configuration with these lines in [Tarmac] and one target that is never reached. */
  public static Config config(Path root, String settings) {
    return Config.parse(
        "[Tarmac]\n%s\n[%s]\nurl = %s\n".formatted(settings, TARGET, root.resolve("none.git")),
        Dirs.under(root));
  }

  /** A commit id made from a name. */
  public static String sha(String name) {
    return "%08x".formatted(name.hashCode()).repeat(5);
  }

  /** An approved proposal; private if its name says "secret". */
  public static Proposal approved(String id) {
    return new Proposal(
        id,
        null,
        Status.APPROVED,
        new Proposal.Source("", id),
        null,
        "Add " + id,
        null,
        "ada",
        new Proposal.Approval(sha(id), NOON, "grace"),
        id.contains("secret"),
        null);
  }

  public static Candidate candidate(String id) {
    Proposal proposal = approved(id);
    return new Candidate(proposal.change(), id, "Add " + id, "ada", proposal.isPrivate(), null);
  }

  public static Event event(String id, Event.Type type, String proposal, Instant time) {
    return Event.of(id, type, TARGET, time)
        .about(approved(proposal).change(), approved(proposal).isPrivate())
        .job("job-" + id)
        .build();
  }

  /** What a merger would have built from these changes. */
  public static Stack stack(List<Change> changes) {
    List<Stack.Layer> layers = new ArrayList<>();
    for (Change change : changes) {
      String revision = requireNonNullElse(change.revision(), sha("tip"));
      layers.add(new Stack.Layer(change.proposal(), revision, sha("tree " + change.proposal())));
    }
    return new Stack(sha("trunk"), sha("trunk tree"), layers);
  }

  public static Outcome landed(List<Change> changes, String message) {
    Person ada = Person.of("Ada", "ada@example.org");
    return new Outcome.Landed(
        changes.stream()
            .map(
                c ->
                    new Landing(
                        c,
                        sha("merge"),
                        true,
                        "main",
                        ada,
                        message,
                        List.of("a.c"),
                        1,
                        1,
                        List.of()))
            .toList());
  }

  public static Preview preview(String id, String targetTip, String... conflicts) {
    return new Preview(
        id,
        sha(id),
        sha(targetTip),
        1,
        1,
        0,
        List.of(conflicts),
        "@@ -0,0 +1 @@\n+<b>" + id + "\n",
        null);
  }
}
