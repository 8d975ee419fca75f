package io.tarmac4j.deploy.faults;

import io.tarmac4j.forge.standin.StandInFixture;
import io.tarmac4j.model.messages.Push;
import java.util.Map;
import java.util.function.Consumer;

/** The stand-in of GitHub or of GitLab. */
record StandInCiSite(StandInFixture<?> pulls) implements CiSite {
  @Override
  public void watch(Consumer<Push> listener) {
    pulls.site.pushListeners.add(
        push -> {
          if (!push.toFork() && !push.tip().isEmpty()) {
            listener.accept(
                new Push(
                    push.branch(),
                    push.old(),
                    push.tip(),
                    pulls.trunk().show(push.tip()).getFullMessage()));
          }
        });
  }

  @Override
  public Map<String, String> files(String commit) {
    return pulls.trunk().files(commit);
  }

  @Override
  public String pushByHand(String file) {
    return pulls.site.stepFor(() -> pulls.trunk().commit("main").file(file, "news").push());
  }

  @Override
  public void loseNextPushAnswer() {
    pulls.site.server.loseNextPushAnswer();
  }

  @Override
  public void close() {
    pulls.close();
  }
}
