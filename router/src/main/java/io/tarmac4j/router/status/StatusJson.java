package io.tarmac4j.router.status;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.FlakyTest;
import io.tarmac4j.router.queue.state.Verdict;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.queue.view.QueueView;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The status for programs; docs/schemas/status.json describes it. */
public record StatusJson(int version, Instant time, List<Merger> mergers, List<Queue> targets) {
  record Merger(String name, int slots) {}

  record Queue(
      String target,
      @Nullable String paused,
      @Nullable String trouble,
      @Nullable String chatTrouble,
      boolean drained,
      int queued,
      @Nullable Long estimateSeconds,
      @Nullable Long typicalBuildSeconds,
      @JsonIgnoreProperties("is_private") List<QueueView.Build> builds,
      List<Entry> queue,
      List<RecentVerdict> verdicts,
      @JsonIgnoreProperties("is_private") List<FlakyTest> flakyTests) {}

  record Entry(
      String proposal,
      @Nullable String url,
      @Nullable String commit,
      String title,
      String proposer,
      int priority,
      Instant queuedAt,
      String state,
      String why,
      @Nullable Long estimateSeconds) {}

  record RecentVerdict(
      String proposal, @Nullable String commit, Event.Type type, String summary, Instant time) {}

  /** The status of some targets, with at most this many proposals and verdicts of each. */
  public static JsonNode of(StatusCache board, List<Target> targets, Audience audience, int most) {
    var mergers = board.mergers().stream().map(m -> new Merger(m.merger(), m.slots())).toList();
    var queues = targets.stream().map(target -> queue(board, target, audience, most)).toList();
    return Json.mapper().valueToTree(new StatusJson(Json.VERSION, board.now(), mergers, queues));
  }

  /** Whether the proposal is "building", "held" or "waiting". */
  public static String state(QueueView.Entry entry) {
    if (entry.building()) {
      return "building";
    }
    return entry.held() ? "held" : "waiting";
  }

  private static Queue queue(StatusCache board, Target target, Audience audience, int most) {
    QueueSummary summary = board.summary(target, audience);
    QueueView view = summary.view();
    return new Queue(
        target.name(),
        view.paused(),
        board.trouble(target, summary).orElse(null),
        board.chatTrouble(target).orElse(null),
        view.drained(),
        view.entries().size(),
        seconds(summary.estimate().orElse(null)),
        seconds(view.typicalBuild()),
        view.builds(),
        view.entries().stream().limit(most).map(StatusJson::entry).toList(),
        view.verdicts().stream().limit(most).map(StatusJson::verdict).toList(),
        view.flakyTests());
  }

  private static Entry entry(QueueView.Entry entry) {
    Candidate candidate = entry.candidate();
    return new Entry(
        candidate.change().proposal(),
        candidate.change().url(),
        candidate.change().revision(),
        candidate.title(),
        candidate.proposer(),
        entry.priority(),
        entry.queuedAt(),
        state(entry),
        entry.why(),
        seconds(entry.estimate()));
  }

  private static RecentVerdict verdict(Verdict v) {
    return new RecentVerdict(
        v.change().proposal(), v.change().revision(), v.type(), v.summary(), v.time());
  }

  private static @Nullable Long seconds(@Nullable Duration span) {
    return span == null ? null : span.toSeconds();
  }
}
