package io.tarmac4j.merger.worktree;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.model.config.Secret;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubmoduleUrlTest {
  @ParameterizedTest
  @CsvSource({
    "../lib.git, https://me:pw@example.org/a/b.git/, https://example.org/a/lib.git",
    "./lib, ssh://git@example.org/a, ssh://git@example.org/a/lib",
    "../../../../etc, https://example.org/a, https://example.org/etc",
    "../lib, git@example.org:a, git@example.org:lib",
    "../lib, git@example.org:team/a, git@example.org:team/lib",
    "../lib, /srv/a.git, /srv/lib",
    "../lib, file:///srv/a.git, file:///srv/lib",
  })
  void resolvesAsGitDoes(String url, String parent, String resolved) {
    assertThat(SubmoduleUrl.resolve(url, parent)).isEqualTo(resolved);
  }

  @ParameterizedTest
  @CsvSource({
    "https://example.net/lib, ssh://example.org/a, true",
    "git@example.org:lib, ssh://git@example.org/a, false",
    "file:///srv/lib, /srv/a, true",
    "git@example.net:lib, ssh://git@example.org/a, false",
    "ssh://example.org:2222/lib, ssh://example.org/a, false",
    "ssh://-oProxyCommand=x/lib, ssh://example.org/a, false",
    "/srv/lib, https://example.org/a, false",
    "file:///srv/lib, https://example.org/a, false",
    "file:/srv/lib, https://example.org/a, false",
    "lib, /srv/a, false",
    "ext::sh -c true, /srv/a, false",
    "--upload-pack=true, /srv/a, false",
  })
  void allowsOnlyWhatGivesNothingAway(String url, String target, boolean allowed) {
    assertThat(SubmoduleUrl.remote(url, Remote.at(target), false).isPresent()).isEqualTo(allowed);
  }

  @ParameterizedTest
  @CsvSource({
    "https://example.org/lib, https://example.org:443/a, true",
    "https://someone@EXAMPLE.org/lib, https://example.org/a, true",
    "git@example.org:lib, ssh://git@example.org/a, true",
    "http://example.org/lib, https://example.org/a, false",
    "https://example.org:8443/lib, https://example.org/a, false",
    "https://example.org@example.net/lib, https://example.org/a, false",
    "git@example.net:lib, ssh://git@example.org/a, false",
    "ssh://example.org:2222/lib, ssh://example.org/a, false",
  })
  void whatTrunkNamesGetsTheTargetsLoginOnlyOnItsHost(String url, String target, boolean sent) {
    var own = new Remote(target, "bot", new Secret("token"), Path.of("key"));
    Remote remote = SubmoduleUrl.remote(url, own, true).orElseThrow();
    assertThat(remote.token() != null || remote.sshKey() != null).isEqualTo(sent);
  }
}
