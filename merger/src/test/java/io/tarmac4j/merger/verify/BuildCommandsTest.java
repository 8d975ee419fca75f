package io.tarmac4j.merger.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.merger.worktree.WorkTreeFixture;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.process.Cancellation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BuildCommandsTest {
  @TempDir Path root;

  @Test
  void runsSetupThenFixupThenVerify() throws Exception {
    try (WorkTreeFixture fixture =
        fixture("fixup_command = echo 2 >>order\nsetup_command = echo 1 >>order")) {
      assertThat(fixture.verify("cat order"))
          .isEqualTo(
              VerifyResult.passed("$ echo 1 >>order\n$ echo 2 >>order\n$ cat order\n1\n2\n"));
    }
  }

  @Test
  void knowsWhetherThereIsAnythingToRun() throws Exception {
    try (WorkTreeFixture fixture = fixture("")) {
      assertThat(BuildCommands.scripts(fixture.target)).isEmpty();
      assertThat(BuildCommands.scripts(fixture.target.with(Keys.FIXUP_COMMAND, "true")))
          .containsExactly("true");
    }
  }

  @Test
  void failureCarriesTheOutputWithoutSecrets() throws Exception {
    try (WorkTreeFixture fixture = fixture("git_token = hunter2222")) {
      var failed = fixture.verify("echo hunter$((2000+222)) broke; exit 2");
      assertThat(failed.kind()).isEqualTo(VerifyResult.Kind.FAILED);

      assertThat(failed.finding().summary()).isEqualTo("verify_command failed with status 2");
      assertThat(failed.finding().comment()).endsWith("\n*** broke");
      assertThat(failed.toString()).doesNotContain("hunter2222");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"setup_command", "fixup_command"})
  void failedPreparationIsASkipAndVerifyNeverRuns(String key) throws Exception {
    try (WorkTreeFixture fixture = fixture(key + " = false")) {
      var skipped = fixture.verify("echo verified");
      assertThat(skipped.kind()).isEqualTo(VerifyResult.Kind.SETUP_FAILED);

      assertThat(skipped.finding().summary()).isEqualTo(key + " failed with status 1");
      assertThat(skipped.log()).doesNotContain("verified");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "verify_command_timeout, verify_command timed out after 1 s",
    "verify_command_output_timeout, verify_command timed out after 1 s without output"
  })
  void timesOut(String key, String summary) throws Exception {
    try (WorkTreeFixture fixture = fixture(key + " = 1")) {
      VerifyResult late = fixture.verify("sleep 300");
      assertThat(late.kind()).isEqualTo(VerifyResult.Kind.FAILED);
      assertThat(late.finding().summary()).isEqualTo(summary);
    }
  }

  @Test
  void tellsCommandsWhatIsBuilt() throws Exception {
    try (WorkTreeFixture fixture = fixture("")) {
      assertThat(fixture.output("env | grep ^TARMAC_ | sort").lines())
          .containsExactly(
              "TARMAC_BASE=base",
              "TARMAC_COMMIT=" + fixture.mirror.tip(),
              "TARMAC_PROPOSALS=fix-42 $(false)",
              "TARMAC_TARGET=git:gadget");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sleep 300", "kill -TERM $$"})
  void cancellationOrShutdownBlamesNobody(String then) throws Exception {
    try (WorkTreeFixture fixture = fixture("")) {
      Path started = root.resolve("started");
      var target = fixture.target.with(Keys.VERIFY_COMMAND, "touch " + started + "; " + then);
      var cancellation = new Cancellation();
      var build = new FutureTask<>(() -> fixture.build(target, fixture.commands, cancellation));
      new Thread(build).start();
      await().atMost(Duration.ofMinutes(1)).until(() -> Files.exists(started));

      cancellation.cancel();

      assertThat(build.get().kind()).isEqualTo(VerifyResult.Kind.CANCELLED);
    }
  }

  @Test
  void cacheDeletedDuringABuildIsAnOutage() throws Exception {
    try (WorkTreeFixture fixture = fixture("")) {
      assertThat(fixture.verify("rm -rf " + root.resolve("cache") + "; false").kind())
          .isEqualTo(VerifyResult.Kind.OUTAGE);
    }
  }

  private WorkTreeFixture fixture(String settings) throws Exception {
    return new WorkTreeFixture(root, "sandbox = none\n" + settings);
  }
}
