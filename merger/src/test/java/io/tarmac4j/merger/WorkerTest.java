package io.tarmac4j.merger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.merger.job.Jobs;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.CheckRequest;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.plugin.host.Plugins;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** What leaves no comment on a proposal must be in the operator's log. */
class WorkerTest {
  private final Logger logger = (Logger) LoggerFactory.getLogger(Worker.class);
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private TestForge forge;
  private Config config;
  private Jobs jobs;

  @BeforeEach
  void listen(@TempDir Path temp) {
    forge = TestForge.create(temp);
    String keys = "sandbox = none\nsetup_command = echo no $(echo mirror) answers; false\n";
    config = Config.parse(forge.section() + keys, Dirs.under(temp));
    jobs = new Jobs(config, new Forges(target -> forge.forge()), Plugins.load(config), false);
    log.start();
    logger.addAppender(log);
    logger.setLevel(Level.INFO);
  }

  @AfterEach
  void stop() {
    logger.setLevel(null);
    logger.detachAppender(log);
    jobs.close();
  }

  @Test
  void theOutputOfAFailingSetupCommandIsLogged() {
    var fix = forge.propose("fix").approve();

    assertThat(logOf(new Job.Build("build", TestForge.TARGET, List.of(fix.change()), null)))
        .anyMatch(line -> line.contains("no mirror answers"));
  }

  @Test
  void whyAPushCannotBeMadeIsLogged() {
    assertThat(logOf(new Job.Land("land", "git:unknown", List.of(), "tree", null, null)))
        .anyMatch(line -> line.startsWith("git:unknown: cannot push for now: "));
  }

  @Test
  void aCheckIsNamedAndAJobThatOnlyMergesIsNotSaidToHavePassed(@TempDir Path temp) {
    jobs.close();
    config =
        Config.parse(
            forge.section() + "sandbox = none\ncheck.docs.command = true\n", Dirs.under(temp));
    jobs = new Jobs(config, new Forges(target -> forge.forge()), Plugins.load(config), false);
    var changes = List.of(forge.propose("fix").approve().change());
    var survey = new CheckRequest(null, List.of());
    var docs = new CheckRequest("docs", List.of());

    assertThat(logOf(new Job.Build("survey", TestForge.TARGET, changes, null, survey)))
        .last(STRING)
        .endsWith("it merges; its checks run as jobs of their own: [docs]");
    assertThat(logOf(new Job.Build("docs", TestForge.TARGET, changes, null, docs)))
        .last(STRING)
        .startsWith("git:gadget: the build of fix (check docs) ended")
        .endsWith(": passed");
  }

  private List<String> logOf(Job job) {
    new Worker(config, jobs, 1).run(job, report -> {});
    return log.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
  }
}
