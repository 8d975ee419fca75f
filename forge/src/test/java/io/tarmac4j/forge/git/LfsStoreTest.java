package io.tarmac4j.forge.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.gitea.GiteaServer;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.testing.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Git LFS over HTTP, to a private repository on a real Gitea. */
class LfsStoreTest {
  @TempDir Path temp;

  @Test
  void objectsTravelWithTheTokenAndNotWithout() {
    Programs.require("git-lfs");
    GiteaServer gitea = GiteaServer.shared();
    gitea.call(
        GiteaServer.OWNER,
        "POST",
        "user/repos",
        Map.of("name", "videos", "private", true, "auto_init", true));
    String url = gitea.url() + "/" + GiteaServer.OWNER + "/videos";
    String token = gitea.token(GiteaServer.OWNER, "write:repository");
    var remote = new Remote(url, null, new Secret(token), null);
    TestRemote sender = TestRemote.empty(temp.resolve("sender.git"));
    byte[] text = sender.git().input("content").run("lfs", "clean", "a.bin").bytes();
    List<LfsPointer> pointers = List.of(LfsPointer.parse(text).orElseThrow());
    var receiver = new LfsStore(TestRemote.empty(temp.resolve("receiver.git")).path(), null);

    new LfsStore(sender.path(), null).push(remote, pointers);

    assertThatThrownBy(() -> receiver.fetch(Remote.at(url), pointers))
        .isInstanceOf(ForgeException.class);
    // The token stays on its host, even if trunk names another server: here, another name for it.
    var elsewhere =
        new LfsStore(
            receiver.repository(), url.replace("127.0.0.1", "localhost") + ".git/info/lfs");
    assertThatThrownBy(() -> elsewhere.fetch(remote, pointers))
        .isInstanceOf(ForgeException.class)
        .hasMessageNotContaining(token);
    receiver.fetch(remote, pointers);
    String oid = pointers.get(0).oid();
    assertThat(
            receiver
                .directory()
                .resolve(Path.of("objects", oid.substring(0, 2), oid.substring(2, 4), oid)))
        .hasContent("content");
  }
}
