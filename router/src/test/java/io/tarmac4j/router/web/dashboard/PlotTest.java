package io.tarmac4j.router.web.dashboard;

import static io.tarmac4j.router.testing.Samples.NOON;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.router.store.EventLog;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlotTest {
  @Test
  void dotsAndBarsAreScaledToRoundSpans() {
    Plot plot =
        Plot.of(
            List.of(
                new EventLog.Point(NOON, true, Duration.ofMinutes(10)),
                new EventLog.Point(NOON.minusSeconds(1), true, Duration.ZERO),
                new EventLog.Point(NOON.minus(Duration.ofHours(3)), false, Duration.ofMinutes(15))),
            NOON);

    assertThat(plot.waits())
        .extracting(Plot.Tick::label)
        .containsExactly("0", "5m", "10m", "15m", "20m");
    assertThat(plot.times())
        .extracting(Plot.Tick::label)
        .containsExactly("now", "−1h", "−2h", "−3h", "−4h");
    assertThat(plot.dots().get(0))
        .isEqualTo(new Plot.Dot(Plot.RIGHT, 86, true, "Landed after 10m"));
    assertThat(plot.bars()).extracting(Plot.Bar::label).containsExactly("2 landings");
  }

  @Test
  void noDotLeavesThePlot() {
    Plot plot =
        Plot.of(
            List.of(
                new EventLog.Point(NOON.plusSeconds(30), false, Duration.ofDays(900)),
                new EventLog.Point(NOON.minus(Duration.ofDays(80)), true, Duration.ZERO)),
            NOON);

    assertThat(plot.dots())
        .containsExactly(new Plot.Dot(Plot.RIGHT, Plot.TOP, false, "Rejected after 900d"));
    assertThat(plot.bars()).isEmpty();
  }
}
