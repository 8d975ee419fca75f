package io.tarmac4j.model.messages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.model.Change;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class JsonTest {
  private final Change change =
      new Change("fix", null, "abc", Instant.parse("2026-01-02T03:04:05.678Z"));

  @Test
  void anEventHasItsPublishedFields() {
    Event event =
        Event.of("e1", Event.Type.QUEUED, "git:gadget", Instant.EPOCH).about(change, true).build();

    assertThat(Json.write(event))
        .isEqualTo(
            """
            {"version":1,"id":"e1","type":"queued","target":"git:gadget",\
            "time":"1970-01-01T00:00:00Z","proposal":"fix","commit":"abc",\
            "change":{"proposal":"fix","revision":"abc","approved_at":"2026-01-02T03:04:05.678Z"},\
            "private":true}""");
    assertThat(Json.read(Json.write(event), Event.class)).isEqualTo(event);
  }

  @Test
  void approvalsWithTheSameTimeDifferByIdAndOneStoredWithoutAnIdStillMatches() {
    var first = new Change("fix", null, "abc", change.approvedAt(), "1");
    var second = new Change("fix", null, "abc", change.approvedAt(), "2");

    assertThat(Json.read(Json.write(first), Change.class)).isEqualTo(first);
    assertThat(first.sameApproval(second)).isFalse();
    assertThat(Json.read(Json.write(change), Change.class).sameApproval(first)).isTrue();
  }

  @Test
  void jobsAndReportsComeBackAsTheyWent() {
    Job job = new Job.Land("j1", "git:gadget", List.of(change), "tree", null, null);
    Report report = new Report.Finished("m", "git:gadget", "j1", new Outcome.Stopped(), "", 3);

    assertThat(Json.read(Json.write(job), Job.class)).isEqualTo(job);
    assertThat(Json.read(Json.write(report), Report.class)).isEqualTo(report);
  }

  record Flags(boolean isPrivate, List<String> items) {
    public boolean isEmpty() {
      return items.isEmpty();
    }
  }

  @Test
  void aRecordIsItsComponentsAndNothingElse() {
    Flags flags = new Flags(true, List.of());

    assertThat(Json.write(flags)).isEqualTo("{\"version\":1,\"is_private\":true,\"items\":[]}");
    assertThat(Json.read(Json.write(flags), Flags.class)).isEqualTo(flags);
  }

  @Test
  void brokenJsonIsDescribedWithoutTheParsersSettings() {
    assertThatThrownBy(() -> Json.object("{"))
        .hasMessage("not JSON: Unexpected end-of-input: expected close marker for Object");
  }

  @Test
  void aNewerFormatIsRefused() {
    assertThatThrownBy(() -> Json.read("{\"version\":2,\"job\":\"x\"}", Cancel.class))
        .hasMessage("format version 2 needs a newer Tarmac4J");
  }
}
