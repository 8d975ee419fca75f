package io.tarmac4j.deploy.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.Run;
import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.forge.gitea.Agit;
import io.tarmac4j.forge.gitea.GiteaFixture;
import java.time.Duration;
import java.util.concurrent.Callable;

/**
 * Counts the API requests of idle polls on a real Gitea. Argument: how many pull requests are open.
 */
public final class IdlePolls {
  private static final int POLLS = 20;

  private IdlePolls() {}

  public static void main(String[] arguments) throws Exception {
    int open = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 500;
    try (var scratch = new TempDirectory("tarmac-idle");
        var gitea = new GiteaFixture(scratch.path());
        var bot = new Bot(scratch.path().resolve("bot"))) {
      Agit.open(gitea, open);
      assertThat(gitea.get("").path("open_pr_counter").asInt()).isEqualTo(open);
      bot.configure("[Tarmac]\npoll_interval = 1\n" + gitea.section());
      System.out.printf("| With %d open pull requests | API requests |%n|---|---|%n", open);
      for (String run : new String[] {"first", "second", "third"}) {
        int before = gitea.requestCount();
        Run merge = bot.start("merge");
        until(() -> !merge.isAlive());
        assertThat(merge.end().status()).as("%s", merge).isZero();
        System.out.printf("| The %s `tarmac merge` | %d |%n", run, gitea.requestCount() - before);
      }

      int requests = gitea.requestCount();
      int lists = lists(gitea);
      bot.serve();
      until(() -> lists(gitea) >= lists + POLLS);
      System.out.printf(
          "| `tarmac serve`, from its start to its list number %d of changes | %d |%n",
          lists(gitea) - lists, gitea.requestCount() - requests);
      System.err.println(gitea.requests());
    }
  }

  private static int lists(GiteaFixture gitea) {
    return gitea.requests().getOrDefault("GET /pulls", 0);
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofHours(1)).until(condition);
  }
}
