package io.tarmac4j.forge.gitea;

import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.TestRemote;
import java.util.ArrayList;
import java.util.List;

/** Opens pull requests by pushing to {@code refs/for/}, which is also the quickest way. */
public final class Agit {
  /** Gitea gives a push about a minute. */
  private static final int PER_PUSH = 10;

  private Agit() {}

  /** A reader opens requests that add the files topic1, topic2 and so on. Returns their heads. */
  public static List<String> open(GiteaFixture gitea, int count) {
    TestRemote trunk = gitea.trunk();
    TestRemote copy = trunk.fork(trunk.path().resolveSibling("agit.git"));
    String repository = gitea.target().replace("gitea:", "");
    String url = GiteaServer.shared().cloneUrl(PullFixture.STRANGER, repository);
    var heads = new ArrayList<String>();
    while (heads.size() < count) {
      var push = new ArrayList<>(List.of("push", "-q", url));
      for (int i = 0; i < PER_PUSH && heads.size() < count; i++) {
        String topic = "topic" + (heads.size() + 1);
        heads.add(copy.commit(topic).file(topic, "x").message("Add " + topic).push());
        push.add(topic + ":refs/for/main/" + topic);
      }
      copy.git().text(push.toArray(String[]::new));
    }
    return heads;
  }
}
