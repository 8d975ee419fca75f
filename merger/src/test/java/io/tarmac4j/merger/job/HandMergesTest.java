package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.plugin.host.Plugins;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HandMergesTest {
  @Test
  void previewsMarkMergedWhatTrunkHasGainedAndNothingElse(@TempDir Path temp) {
    var story = TestForge.create(temp);
    TestRemote remote = story.remote();
    Config config = Config.parse(story.section(), Dirs.under(temp));
    TestProposal deleted = story.propose("deleted");
    TestProposal kept = story.propose("kept").after(deleted);
    TestProposal other = story.propose("other");
    remote.set("empty", "main");
    TestProposal empty = story.propose("empty");
    remote.set("main", "kept");
    remote.deleteBranch("deleted");
    remote.commit("main").file("NEWS", "later").push();

    try (var forges = new Forges(config);
        var dry = new Jobs(config, forges, Plugins.none(config), true)) {
      dry.previews(config.targets().get(0), Map.of());
      assertThat(kept.status()).isEqualTo(Status.NEEDS_REVIEW);
    }
    try (var forges = new Forges(config);
        var jobs = new Jobs(config, forges, Plugins.none(config), false)) {
      assertThat(jobs.previews(config.targets().get(0), Map.of()).open())
          .extracting(Proposal::id)
          .containsExactly("empty", "other");
    }

    assertThat(List.of(deleted, kept)).extracting(TestProposal::status).containsOnly(Status.MERGED);
    assertThat(List.of(other, empty))
        .extracting(TestProposal::status)
        .containsOnly(Status.NEEDS_REVIEW);
    assertThat(story.forge().find("kept").orElseThrow().mergedRevision())
        .isEqualTo(remote.tip("kept"));
  }
}
