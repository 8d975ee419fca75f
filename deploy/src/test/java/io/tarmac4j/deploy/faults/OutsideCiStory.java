package io.tarmac4j.deploy.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Pull requests, two of them bad, with each part killed while the CI runs. */
abstract class OutsideCiStory {
  /** {@code -Dtarmac.pulls=24} is the full form. */
  private static final int PULLS = Integer.getInteger("tarmac.pulls", 5);

  abstract CiSite open(Path home) throws IOException;

  @Test
  void eachEndsRightlyAndNoStagingBranchIsLeft(@TempDir Path home) throws Exception {
    try (var workload = new PullWorkload(open(home), n -> n == PULLS / 4 || n == PULLS * 3 / 4);
        var bot = new Bot(home.resolve("bot"))) {
      bot.configure("[Tarmac]\npoll_interval = 2\n" + workload.section());
      workload.ci.hold();
      var parts = new LinkedHashMap<String, Run>();
      List.of("broker", "router", "merger", "notifier")
          .forEach(part -> parts.put(part, bot.start(part)));
      workload.fillTo(PULLS);
      bot.until("the CI to run", () -> workload.ci.running.get() > 0);

      for (String name : List.copyOf(parts.keySet())) {
        parts.get(name).kill();
        parts.put(name, bot.start(name));
      }
      workload.ci.release();

      for (int left = PULLS - 1; left >= 0; left--) {
        int most = left;
        bot.until("a shorter queue", () -> workload.open() <= most);
      }
      String figures = workload.audit();
      System.out.print(figures);
      assertThat(figures).contains("| Rejected, each with one comment | 2 |");
    }
  }
}
