package io.tarmac4j.forge.testing;

import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A test on a pull-request forge, with the bot's {@link Forge} in this process. */
public abstract class PullStory {
  @TempDir protected Path temp;
  protected PullFixture site;
  protected Forge forge;
  private int bots;

  /** A new repository, with its files under this directory. */
  protected abstract PullFixture open(Path directory) throws Exception;

  @BeforeEach
  protected final void openSite() throws Exception {
    site = open(temp);
    newBot("");
  }

  @AfterEach
  protected final void closeSite() {
    if (site != null) {
      site.close();
    }
  }

  /** Replaces the bot by one with these keys, which knows nothing of the last. */
  protected void newBot(String keys) {
    forge = PullForgeFixture.open(site, keys, temp.resolve("bot" + ++bots));
  }

  /** Pushes another commit to a branch of the repository. */
  protected String push(String branch) {
    return site.trunk().commit(branch).file(branch, UUID.randomUUID().toString()).push();
  }

  protected String propose(String branch) {
    push(branch);
    return site.open(false, branch, "main", "Add " + branch, "");
  }

  protected Proposal read(String number) {
    return forge.find(number).orElseThrow();
  }

  protected String head(String number) {
    return forge.pullRequests().orElseThrow().head(read(number));
  }

  /** The lander approves the head by its full id. */
  protected void land(String number) {
    site.comment(LANDER, number, "!land " + head(number));
  }

  /** Polls, and gives the ids of what may be queued. */
  protected List<String> queued() {
    return forge.poll().approved().stream().map(Proposal::id).toList();
  }

  protected void assertWaits(String number, String reason) {
    assertThat(queued()).doesNotContain(number);
    assertThat(read(number).status()).isNotEqualTo(Status.APPROVED);
    assertThat(site.status(number)).startsWith("pending: ").contains(reason);
  }

  protected List<String> botComments(String number) {
    return site.comments(number).values().stream()
        .filter(it -> it.contains("<!-- tarmac/1"))
        .toList();
  }

  protected String lastAnswer(String number) {
    List<String> all = botComments(number);
    return all.get(all.size() - 1);
  }
}
