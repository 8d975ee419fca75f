package io.tarmac4j.model.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreezeTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Fri 16:00 - Mon 08:00 Europe/Berlin | 2027-03-26T15:00:00Z | 2027-03-29T06:00:00Z",
        "Fri 16:00 - Mon 08:00 Europe/Berlin | 2027-10-29T14:00:00Z | 2027-11-01T07:00:00Z",
        "Sun 02:30 - Sun 04:00 Europe/Berlin | 2027-03-28T01:00:00Z | 2027-03-28T02:00:00Z",
        "Sun 02:15 - Sun 02:45 Europe/Berlin | 2027-10-31T00:15:00Z | 2027-10-31T01:45:00Z",
        "tue 1:00-tue 2:00 UTC, Sunday 22:00 - Sunday 24:00 UTC | 2027-01-03T22:00:00Z | 2027-01-04T00:00:00Z"
      })
  void holdsFromItsStartToItsEndByTheLocalClock(String text, Instant start, Instant end) {
    Freeze freeze = Freeze.parse(text);
    assertThat(freeze.until(start.minusSeconds(1))).isEmpty();
    for (Instant now = start; now.isBefore(end); now = now.plusSeconds(300)) {
      assertThat(freeze.until(now).map(it -> it.toInstant())).contains(end);
    }
    assertThat(freeze.until(end)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "weekends | not of the form",
        "Fry 16:00 - Mon 08:00 UTC | not a day",
        "Fri 25:00 - Mon 08:00 UTC | after 24:00",
        "Fri 16:00 - Mon 08:00 Europe/Nowhere | not a time zone",
        "Fri 16:00 - Fri 16:00 UTC | ends when it begins",
        "Tue 16:00 - Wed 08:00, Fri 16:00 - Mon 08:00 UTC | each period"
      })
  void namesWhatIsWrong(String text, String error) {
    assertThatThrownBy(() -> Freeze.parse(text)).hasMessageContaining(error);
  }
}
