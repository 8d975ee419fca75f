package io.tarmac4j.merger.job;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.RemoteTag;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.worktree.SubmodulesTest;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What git prints in a build's tree, against a fresh single-branch recursive clone. */
class SameAsCloneTest extends MergerStory {
  private static final String COMMANDS =
      """
      for command in 'describe' 'describe --tags --dirty --long' 'describe --all' 'tag -n' \\
        'status' 'status -sb --ignored' 'branch -avv' 'branch --show-current' 'remote -v' \\
        'for-each-ref' 'show-ref -d' 'log --graph --all --decorate --format=%H%d' \\
        'diff origin/main' 'diff --stat origin/HEAD...' 'rev-parse --abbrev-ref HEAD @{u}' \\
        'rev-parse --is-shallow-repository --git-dir --show-prefix' 'rev-list --count HEAD' \\
        'ls-files -s --recurse-submodules' 'submodule status --recursive' 'stash list' \\
        'config --get-regexp ^(remote|branch|submodule)' 'blame -s README' 'fsck --no-dangling' \\
        '-C lib status' '-C lib describe --tags' '-C lib for-each-ref' '-C lib remote -v' \\
        '-C lib/lib log --format=%H%d' 'grep --recurse-submodules -l .'
      do
        echo "git $command"
        (set -f; git $command 2>&1 | sort; git $command >/dev/null 2>&1; echo "status $?")
      done
      cat lib/.git lib/lib/.git
      """;

  @Test
  void commonCommandsPrintWhatTheyDoInAClone() throws IOException {
    TestRemote inner = TestRemote.create(temp.resolve("inner.git"));
    TestRemote library = TestRemote.create(temp.resolve("lib.git"));
    library.set("refs/tags/lib-1", "main");
    SubmodulesTest.add(library, "../inner.git", inner.tip());
    remote.git().text("tag", "-m", "First", "v1");
    SubmodulesTest.add(remote, "../lib.git", library.tip());
    library.commit("main").file("later", "later").push();
    remote.set("refs/tags/light/\u00e9t\u00e9", "main");
    remote.set("refs/tags/elsewhere", remote.commit("other").file("other", "other").push());
    Path script = Files.writeString(temp.resolve("commands.sh"), COMMANDS);
    Path seen = temp.resolve("seen");
    configure(
        "merge_method = rebase\nverify_command = sh %s >%s; git push -q %s HEAD:refs/heads/built"
            .formatted(script, seen, temp.resolve("built.git")));
    TestRemote built = TestRemote.empty(temp.resolve("built.git"));

    as(Outcome.Passed.class, build(forge.propose("feature").approve()));

    GitCommand git = GitCommand.in(temp).config("protocol.file.allow", "always");
    git.text(
        "clone",
        "-q",
        "--no-local",
        "--single-branch",
        "--recurse-submodules",
        remote.url(),
        "clone");
    GitCommand clone = GitCommand.in(temp.resolve("clone"));
    clone.text(
        "pull", "-q", "--ff-only", "--no-tags", "--no-recurse-submodules", built.url(), "built");
    String expected = clone.config("alias.commands", "!sh " + script).text("commands");
    assertThat(Files.readString(seen).strip())
        .isEqualTo(expected)
        .contains("v1-2-g", "ahead 1", "lib-1")
        .doesNotContain("fatal", "elsewhere");
  }

  @Test
  void tagsFollowTheRemoteAndCostNoConnection() throws IOException {
    try (var server = GitHttpServer.start()) {
      var trunk = new Branch(Remote.at(server.serve("gadget.git", remote)), "refs/heads/main");
      remote.git().text("tag", "-m", "First", "moved");
      remote.set("refs/tags/deleted", "main");
      String other = remote.commit("other").file("other", "other").push();
      remote.set("refs/tags/later", other);
      Mirror mirror = Mirror.open(temp.resolve("mirror.git"));
      mirror.follow(trunk, 0);
      assertThat(tags(mirror, trunk)).containsOnlyKeys("refs/tags/moved", "refs/tags/deleted");
      assertThat(mirror.history().find(other)).isEmpty();

      mirror.fetch(new Branch(trunk.remote(), "refs/heads/other"));
      assertThat(tags(mirror, trunk)).doesNotContainKey("refs/tags/later");
      remote.set("main", other);
      remote.set("refs/tags/moved", other);
      remote.deleteBranch("refs/tags/deleted");
      int before = server.requests().size();
      assertThat(tags(mirror, trunk))
          .containsOnlyKeys("refs/tags/moved", "refs/tags/later")
          .allSatisfy((name, tag) -> assertThat(tag.id().name()).isEqualTo(other));
      assertThat(server.requests().stream().skip(before))
          .filteredOn(request -> request.method().equals("GET"))
          .hasSize(1);
      mirror.close();
    }
  }

  @Test
  void aComplaintOfGitsWithStatusZeroStopsNothing() {
    remote
        .commit("main")
        .file(".gitattributes", "*.rc working-tree-encoding=UTF-16\n")
        .file("app.rc", "text".getBytes(UTF_16))
        .push();
    configure("verify_command = test -s app.rc");
    var broken = forge.propose("broken").file(".gitattributes", "* working-tree-encoding\n");

    land(forge.propose("one").approve());
    land(forge.propose("two").approve());

    assertThat(remote.landed()).containsExactly("one", "two");
    assertThat(as(Outcome.Skipped.class, build(broken.approve())).finding().comment())
        .contains("working-tree-encoding");
  }

  private static Map<String, RemoteTag> tags(Mirror mirror, Branch trunk) throws IOException {
    mirror.tags().refreshWithNextFetch();
    return mirror.tags().of(trunk.remote(), mirror.fetch(trunk).orElseThrow());
  }
}
