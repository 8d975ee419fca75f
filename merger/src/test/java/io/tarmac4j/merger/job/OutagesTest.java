package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutagesTest extends MergerStory {
  @Test
  void anUnknownTargetIsAnOutage() {
    assertThat(
            as(Outcome.Outage.class, run(new Job.Build("b", "git:other", List.of(), null)))
                .reason())
        .contains("no target is named git:other");
  }

  @Test
  void anUnreachableRemoteIsAnOutageThatKeepsTheMirror() throws IOException {
    Job.Land job = passed(forge.propose("parser").approve());
    Path keepsake = Files.createFile(mirror().resolve("keepsake"));
    Path away = Files.move(remote.path(), temp.resolve("away"));
    assertThat(run(job)).isInstanceOf(Outcome.Outage.class);

    Files.move(away, remote.path());
    assertThat(run(job)).isInstanceOf(Outcome.Landed.class);
    assertThat(keepsake).exists();
  }

  @Test
  void anUnexpectedExceptionIsAnOutageWithNoSecret() {
    intercept(
        "review",
        arguments -> {
          throw new IllegalStateException("odd: sesame-1234");
        });
    configure("webhook_secret = sesame-1234");

    assertThat(as(Outcome.Outage.class, build(forge.propose("parser").approve())).reason())
        .startsWith("odd: ")
        .doesNotContain("sesame");
  }

  @ParameterizedTest
  @CsvSource({
    "main, garble",
    "main^{tree}, delete",
    "parser:parser.txt, garble",
    "parser:parser.txt, delete",
    "main:README, delete",
    "parser:README, garble"
  })
  void aDamagedMirrorIsAnOutageThatMends(String object, String damage) throws IOException {
    remote.commit("main").file("README", "1\n2\n3\n4\n5\n").push();
    var parser = forge.propose("parser").file("README", "one\n2\n3\n4\n5\n").approve();
    remote.commit("main").file("README", "1\n2\n3\n4\n5\n6\n").push();
    build();
    jobs.close();
    String id = remote.tip(object);
    Path file = mirror().resolve("objects/" + id.substring(0, 2) + "/" + id.substring(2));
    Files.delete(file);
    if (damage.equals("garble")) {
      Files.writeString(file, "garbage");
    }
    configure("verify_command = cat parser.txt");

    // Git itself fetches some missing objects again.
    assertThat(build(parser)).isInstanceOfAny(Outcome.Outage.class, Outcome.Passed.class);
    land(parser);
    assertThat(remote.files()).containsEntry("README", "one\n2\n3\n4\n5\n6\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"config", "HEAD", "packed-refs", "tarmac-mirror"})
  void garbageInTheMirrorsOwnFilesMends(String file) throws IOException {
    build();
    jobs.close();
    Files.writeString(mirror().resolve(file), "[garbage\n");
    configure("");
    var one = forge.propose("one").file("same", "same").approve();
    var two = forge.propose("two").file("same", "same").approve();

    assertThat(build(one, two)).isInstanceOfAny(Outcome.Outage.class, Outcome.Passed.class);
    assertThat(land(one, two)).hasSize(2);
  }

  @Test
  void theCacheMayBeDeletedBetweenJobs() throws IOException {
    Job.Land job = passed(forge.propose("parser").approve());
    Repositories.delete(temp.resolve("cache"));

    assertThat(run(job)).isInstanceOf(Outcome.Landed.class);
  }

  @Test
  void aBuildWhoseMirrorWasReplacedBlamesNobody() {
    jobs.close();
    configure("verify_command = rm -r '%1$s'; mkdir '%1$s'; git log".formatted(mirror()));

    assertThat(build(forge.propose("parser").approve())).isInstanceOf(Outcome.Outage.class);
  }

  @Test
  void aNewerMirrorIsLeftAlone() throws IOException {
    build();
    Files.writeString(mirror().resolve("tarmac-mirror"), "format 2 later\n");

    assertThat(as(Outcome.Outage.class, build()).reason()).contains("newer Tarmac4J");
    assertThat(mirror().resolve("objects")).isDirectory();
  }

  @Test
  void garbageIsCollectedOnceADay() throws IOException {
    Job.Land job = passed(forge.propose("parser").approve());
    assertThat(mirror().resolve("objects/pack")).isEmptyDirectory();
    Files.setLastModifiedTime(mirror().resolve("tarmac-tidied"), FileTime.from(Instant.EPOCH));

    build();

    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> Files.exists(mirror().resolve("packed-refs")));
    assertThat(run(job)).isInstanceOf(Outcome.Landed.class);
    jobs.close();
    assertThat(mirror().resolve("objects/pack")).isNotEmptyDirectory();
  }

  @Test
  void jobsShareAnEmptyMirrorSafely() {
    configure("verify_command = test -e \"$TARMAC_PROPOSALS.txt\"");
    var builds =
        IntStream.range(0, 6).mapToObj(n -> forge.propose("p" + n).approve()).toList().stream()
            .map(it -> CompletableFuture.supplyAsync(() -> build(it), r -> new Thread(r).start()))
            .toList();

    assertThat(builds)
        .extracting(CompletableFuture::join)
        .hasOnlyElementsOfType(Outcome.Passed.class);
  }
}
