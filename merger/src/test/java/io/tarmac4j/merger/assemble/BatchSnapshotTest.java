package io.tarmac4j.merger.assemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When the proposals of a plain Git target are read again before a push. */
class BatchSnapshotTest {
  private static final long LIMIT = Duration.ofMillis(500).toNanos();

  private JobContext context;
  private BatchSnapshot batch;
  private long beforeFetch;
  private long afterFetch;

  @BeforeEach
  void readAndThenWithdraw(@TempDir Path temp) throws IOException {
    var story = TestForge.create(temp);
    TestProposal parser = story.propose("parser").approve();
    Config config = Config.parse(story.section(), Dirs.under(temp));
    context = TeamBot.context(config, story.forge(), Mirror.open(temp.resolve("mirror.git")));
    List<Change> changes = List.of(parser.change());
    beforeFetch = System.nanoTime();
    batch = BatchSnapshot.of(context, changes);
    afterFetch = System.nanoTime();
    parser.withdraw();
  }

  @AfterEach
  void close() {
    context.workspace().treeDir().close();
    context.mirror().close();
  }

  @Test
  void withinHalfASecondTheFirstReadingStands() throws Exception {
    List<ProposalSnapshot> now = batch.unlandedAt(context, beforeFetch + LIMIT - 1);

    assertThat(now.get(0).approved().status()).isEqualTo(Status.APPROVED);
  }

  @Test
  void afterHalfASecondAWithdrawalIsSeenEvenIfTrunkWasFetchedMeanwhile() throws Exception {
    List<ProposalSnapshot> now = batch.again(context).unlandedAt(context, afterFetch + LIMIT);

    assertThatThrownBy(now.get(0)::approved)
        .isInstanceOfSatisfying(
            JobAborted.class,
            it ->
                assertThat(it.outcome())
                    .isEqualTo(new Outcome.Withdrawn("parser", "it is now Needs review")));
  }
}
