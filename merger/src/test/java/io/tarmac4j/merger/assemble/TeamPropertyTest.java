package io.tarmac4j.merger.assemble;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.model.config.MergeMethod;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plays a team. {@code -Dteam.seeds} and {@code -Dteam.first} choose the seeds. */
class TeamPropertyTest {
  private static final int STEPS = 30;

  /** One seed in this many keeps all edits in one file. */
  private static final int ONE_FILE = 4;

  /** Stories that few seeds tell. They are played unless seeds are chosen. */
  private static final int[] RARE = {449, 643, 863, 1023, 1410, 1735, 1977};

  @TempDir Path temp;

  private final AtomicInteger played = new AtomicInteger();
  private final AtomicInteger landings = new AtomicInteger();
  private final AtomicInteger sentBack = new AtomicInteger();

  @Test
  void trunkGetsExactlyTheApprovedChangesAndCreditsEachOnce() {
    int first = Integer.getInteger("team.first", 0);
    int seeds = Integer.getInteger("team.seeds", 60);
    IntStream rare =
        System.getProperty("team.seeds") == null ? IntStream.of(RARE) : IntStream.empty();

    List<String> failures =
        IntStream.concat(rare, IntStream.range(first, first + seeds))
            .parallel()
            .mapToObj(this::play)
            .flatMap(Optional::stream)
            .toList();

    assertThat(failures).isEmpty();
    assertThat(landings).hasValueGreaterThanOrEqualTo(seeds);
  }

  /** The story and what went wrong, if anything did. */
  private Optional<String> play(int seed) {
    MergeMethod method = List.of(MergeMethod.values()).get(seed % 3);
    Path directory = temp.resolve("seed" + seed);
    String failure = null;
    try {
      try (var bot = new TeamBot(directory, method, seed % 500 < 3, seed % ONE_FILE == 0)) {
        var team = new Team(new Random(new SplittableRandom(seed).nextLong()), method, bot);
        try {
          for (int step = 0; step < STEPS; step++) {
            team.step();
          }
        } catch (AssertionError e) {
          failure =
              "Seed %d, %s: %s%n%s"
                  .formatted(seed, method, String.join("; ", team.story), e.getMessage());
          System.out.println(failure);
        }
        landings.addAndGet(team.landings);
        sentBack.addAndGet(team.sentBack);
      }
      Repositories.delete(directory);
    } catch (IOException e) {
      throw new UncheckedIOException("Seed " + seed, e);
    }
    int done = played.incrementAndGet();
    if (done % 100 == 0) {
      System.out.printf("Played %d seeds: %s landings, %s sent back%n", done, landings, sentBack);
    }
    return Optional.ofNullable(failure);
  }
}
