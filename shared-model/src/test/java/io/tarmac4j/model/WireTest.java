package io.tarmac4j.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class WireTest {
  private final Change change =
      new Change("fix", null, "abc", Instant.parse("2026-01-02T03:04:05.678Z"));

  @Test
  void anEventHasItsPublishedFields() {
    Event event =
        Event.of("e1", Event.Type.QUEUED, "git:gadget", Instant.EPOCH).about(change, true).build();

    assertThat(Wire.write(event))
        .isEqualTo(
            """
            {"version":1,"id":"e1","type":"queued","target":"git:gadget",\
            "time":"1970-01-01T00:00:00Z","proposal":"fix","commit":"abc",\
            "change":{"proposal":"fix","revision":"abc","approved_at":"2026-01-02T03:04:05.678Z"},\
            "private":true}""");
    assertThat(Wire.read(Wire.write(event), Event.class)).isEqualTo(event);
  }

  @Test
  void jobsAndReportsComeBackAsTheyWent() {
    Job job = new Job.Land("j1", "git:gadget", List.of(change), "tree");
    Report report = new Report.Finished("m", "git:gadget", "j1", new Outcome.Stopped(), "", 3);

    assertThat(Wire.read(Wire.write(job), Job.class)).isEqualTo(job);
    assertThat(Wire.read(Wire.write(report), Report.class)).isEqualTo(report);
  }

  record Flags(boolean isPrivate, List<String> items) {
    public boolean isEmpty() {
      return items.isEmpty();
    }
  }

  @Test
  void aRecordIsItsComponentsAndNothingElse() {
    Flags flags = new Flags(true, List.of());

    assertThat(Wire.write(flags)).isEqualTo("{\"version\":1,\"is_private\":true,\"items\":[]}");
    assertThat(Wire.read(Wire.write(flags), Flags.class)).isEqualTo(flags);
  }

  @Test
  void brokenJsonIsDescribedWithoutTheParsersSettings() {
    assertThatThrownBy(() -> Wire.object("{"))
        .hasMessage("not JSON: Unexpected end-of-input: expected close marker for Object");
  }

  @Test
  void aNewerFormatIsRefused() {
    assertThatThrownBy(() -> Wire.read("{\"version\":2,\"job\":\"x\"}", Cancel.class))
        .hasMessage("format version 2 needs a newer Tarmac4J");
  }
}
