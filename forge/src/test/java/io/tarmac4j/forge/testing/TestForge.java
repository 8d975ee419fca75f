package io.tarmac4j.forge.testing;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.plain.PlainGitForge;
import io.tarmac4j.model.Person;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The people's side of a plain Git forge, so that tests read as stories. Every step acts at once on
 * a real repository. Ada Lovelace proposes and Grace Hopper approves.
 *
 * <pre>{@code
 * var forge = TestForge.create(temp);
 * var parser = forge.propose("parser").approve();
 * var cli = forge.propose("cli").after(parser).file("cli.c", "...").approve();
 * // Run the bot with forge.section() in its tarmac.conf.
 * assertThat(forge.landed()).containsExactly(parser, cli);
 * }</pre>
 */
public final class TestForge {
  /** The name of the target in {@link #section()}. */
  public static final String TARGET = "git:gadget";

  public static final Person ADA = person("Ada Lovelace");
  public static final Person GRACE = person("Grace Hopper");

  private final TestRemote remote;
  private final PlainGitForge forge;

  /** For proposals into the remote's default branch. */
  public TestForge(TestRemote remote) {
    this.remote = remote;
    Path cache = remote.path().resolveSibling(remote.path().getFileName() + ".cache");
    this.forge = new PlainGitForge(Remote.at(remote.url()), null, cache, () -> person("Tarmac"));
  }

  /** With a new remote, {@code gadget.git}, in this directory. */
  public static TestForge create(Path directory) {
    return new TestForge(TestRemote.create(directory.resolve("gadget.git")));
  }

  /** "Ada Lovelace" is ada@example.org. */
  public static Person person(String name) {
    return Person.of(name, name.split(" ", 2)[0].toLowerCase(Locale.ROOT) + "@example.org");
  }

  public TestRemote remote() {
    return remote;
  }

  /** The real forge behind the stories. */
  public PlainGitForge forge() {
    return forge;
  }

  /** The target's section of tarmac.conf, to which more keys may be appended. */
  public String section() {
    return "[" + TARGET + "]\nurl = " + remote.url() + "\n";
  }

  /**
   * Proposes a branch with the message "Add BRANCH". If there is no such branch, it is made from
   * trunk with one commit that adds {@code BRANCH.txt}.
   */
  public TestProposal propose(String branch) {
    return propose(branch, "Add " + branch);
  }

  /** The same with another commit message, or with none. */
  public TestProposal propose(String branch, @Nullable String message) {
    String made = remote.hasBranch(branch) ? null : TestProposal.firstCommit(remote, branch).push();
    forge.reviewCommands().orElseThrow().propose(branch, message, null, false, ADA);
    return new TestProposal(this, branch, made);
  }

  /** A proposal that is there already, such as one that {@code !land} opened. */
  public TestProposal proposal(String branch) {
    return new TestProposal(this, branch, null);
  }

  /** The proposals on trunk, in the order that they landed. */
  public List<TestProposal> landed() {
    return remote.landed().stream().map(this::proposal).toList();
  }
}
