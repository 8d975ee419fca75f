package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Landing;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened to a target, for the notifier's reactions and for other systems.
 *
 * @param id unique, and the same when the event is delivered again
 * @param target the target's name
 * @param proposal the proposal's id
 * @param commit the landed commit for {@code landed}, otherwise the approved or tried one
 * @param change the approval that was judged
 * @param summary one line that says why
 * @param comment what to say on the proposal; without it nothing is said there
 * @param requester who asked, if someone did
 * @param isPrivate whether the proposal is private, and so must be kept from the public
 * @param passed for {@code tried}, whether it passed
 * @param landing for {@code landed}, what landed
 * @param count for {@code drained}, how many proposals landed since the last one
 * @param job the job whose log tells more
 * @param link where that log can be read
 * @param author who proposed it
 * @param askers who asked to land it, if anyone did
 * @param push for {@code landed}, its place in a push of several proposals
 */
public record Event(
    String id,
    Type type,
    String target,
    Instant time,
    @Nullable String proposal,
    @Nullable String commit,
    @Nullable Change change,
    @Nullable String summary,
    @Nullable String comment,
    @Nullable String requester,
    @JsonProperty("private") boolean isPrivate,
    @Nullable Boolean passed,
    @Nullable Landing landing,
    @Nullable Integer count,
    @Nullable String job,
    @Nullable String link,
    @Nullable String author,
    @Nullable List<Asker> askers,
    @Nullable Push push) {

  public enum Type {
    QUEUED,
    LANDED,
    REJECTED,
    SKIPPED,
    TRIED,
    CANCELLED,
    PAUSED,
    RESUMED,
    DRAINED,
    /** A proposal failed, but so does trunk. */
    HELD,
    /** The queue has work and makes no progress, or no merger is connected. */
    STALLED,
    /** An open proposal began to conflict with its target. */
    CONFLICTED;

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Builder of(String id, Type type, String target, Instant time) {
    return new Builder(id, type, target, time);
  }

  public Event withLink(String url) {
    return new Event(
        id, type, target, time, proposal, commit, change, summary, comment, requester, isPrivate,
        passed, landing, count, job, url, author, askers, push);
  }

  /** This event for an audience that may see private proposals. */
  public Event disclosed() {
    return new Event(
        id, type, target, time, proposal, commit, change, summary, comment, requester, false,
        passed, landing, count, job, link, author, askers, push);
  }

  /** The askers; empty if there are none. */
  public List<Asker> allAskers() {
    return askers == null ? List.of() : askers;
  }

  /** Collects the fields that only some events have. */
  public static final class Builder {
    private final String id;
    private final Type type;
    private final String target;
    private final Instant time;
    private @Nullable Change change;
    private @Nullable String commit;
    private @Nullable String summary;
    private @Nullable String comment;
    private @Nullable String requester;
    private boolean isPrivate;
    private @Nullable Boolean passed;
    private @Nullable Landing landing;
    private @Nullable Integer count;
    private @Nullable String job;
    private @Nullable String author;
    private @Nullable List<Asker> askers;
    private @Nullable Push push;

    private Builder(String id, Type type, String target, Instant time) {
      this.id = id;
      this.type = type;
      this.target = target;
      this.time = time;
    }

    public Builder about(Change change, boolean isPrivate) {
      this.change = change;
      this.isPrivate = isPrivate;
      return commit == null ? commit(change.revision()) : this;
    }

    public Builder commit(@Nullable String commit) {
      this.commit = commit;
      return this;
    }

    public Builder summary(@Nullable String summary) {
      this.summary = summary;
      return this;
    }

    public Builder comment(@Nullable String comment) {
      this.comment = comment;
      return this;
    }

    public Builder finding(Finding finding) {
      return summary(finding.summary()).comment(finding.comment());
    }

    public Builder requester(@Nullable String requester) {
      this.requester = requester;
      return this;
    }

    public Builder passed(boolean passed) {
      this.passed = passed;
      return this;
    }

    public Builder landing(Landing landing) {
      this.landing = landing;
      return commit(landing.commit());
    }

    public Builder count(int count) {
      this.count = count;
      return this;
    }

    public Builder job(@Nullable String job) {
      this.job = job;
      return this;
    }

    public Builder people(String author, @Nullable List<Asker> askers) {
      this.author = author;
      this.askers = askers;
      return this;
    }

    public Builder push(Push push) {
      this.push = push;
      return this;
    }

    public Event build() {
      String proposal = change == null ? null : change.proposal();
      return new Event(
          id, type, target, time, proposal, commit, change, summary, comment, requester, isPrivate,
          passed, landing, count, job, null, author, askers, push);
    }
  }
}
