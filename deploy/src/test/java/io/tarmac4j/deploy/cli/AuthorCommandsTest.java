package io.tarmac4j.deploy.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.ProposalDetails;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Comment;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuthorCommandsTest {
  @TempDir Path temp;

  @Test
  void aRemoteIsItsSectionIfItHasOneAndElseGetsNoneOfTheFilesKeys() {
    var forge = TestForge.create(temp);
    Path directory = temp.resolve("clone");
    forge.remote().git().text("clone", "-q", forge.remote().url(), directory.toString());
    GitCommand.in(directory).text("remote", "add", "near", "../other 100%.git");
    var clone = new LocalClone(directory);
    Config config =
        Config.parse("[Tarmac]\ngit_token = sesame\n" + forge.section(), Dirs.under(temp));

    assertThat(NamedTarget.ofRemote(config, clone, "origin").orElseThrow().hasSection()).isTrue();
    Target near = NamedTarget.ofRemote(config, clone, "near:rel/1.x").orElseThrow().target();
    assertThat(near.get(Keys.URL)).isEqualTo(temp.resolve("other 100%.git").toString());
    assertThat(near.branch()).contains("rel/1.x");
    assertThat(near.find(Keys.GIT_TOKEN)).isEmpty();
    assertThat(NamedTarget.ofRemote(config, clone, "--help")).isEmpty();
  }

  @Test
  void theClonesOwnCredentialHelperLogsIn() throws IOException {
    var story = TestForge.create(temp);
    story.remote().commit("fix").file("a", "1").push();
    Path directory = Files.createDirectory(temp.resolve("clone"));
    try (var server = GitHttpServer.start()) {
      String url = server.serve("gadget", story.remote());
      server.requireLoginToPush(url, "ada", "sesame");
      var git = GitCommand.in(directory);
      git.text("init", "-q");
      git.text("remote", "add", "origin", url);
      git.text("config", "credential.helper", "!printf 'username=ada\\npassword=sesame\\n' #");
      var named =
          NamedTarget.ofRemote(
                  Config.parse("", Dirs.under(temp)), new LocalClone(directory), "origin")
              .orElseThrow();

      try (var forges = new Forges(named.config())) {
        forges.of(named.target()).approve("fix", null, TestForge.ADA);
      }
    }

    assertThat(story.proposal("fix").status()).isEqualTo(Status.APPROVED);
  }

  @Test
  void showShortensEveryLongCommentButTheLast() {
    var story = TestForge.create(temp);
    story.propose("fix");
    Proposal proposal = story.forge().open().get(0);
    var comments =
        Stream.of("old", "new")
            .map(word -> new Comment((word + " log\n").repeat(50), null, "Ada"))
            .toList();
    Target target = Config.parse(story.section(), Dirs.under(temp)).targets().get(0);

    String text =
        new ProposalReport(target, new ProposalDetails(proposal, List.of(), comments), "").text();

    assertThat(text.lines()).filteredOn(line -> line.endsWith("old log")).hasSize(6);
    assertThat(text.lines()).filteredOn(line -> line.endsWith("new log")).hasSize(50);
    assertThat(text).contains("by Ada", "44 more lines");
  }

  @Test
  void aBadUrlOrTokenIsRefusedWithoutBeingShown() {
    assertThatThrownBy(() -> new RouterApi("127.0.0.1:1", ""))
        .hasMessageContaining("must be a URL");
    assertThatThrownBy(() -> new RouterApi("http://u:sesame@127.0.0.1:1", ""))
        .hasMessageNotContaining("sesame");
    assertThatThrownBy(() -> new RouterApi("http://127.0.0.1:1", "sesame\nmore"))
        .hasMessageNotContaining("sesame");
  }
}
