package io.tarmac4j.forge.github;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.forge.github.standin.GitHubSchema;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.SiteServer;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.testing.Programs;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GitHubProviderTest {
  @ParameterizedTest
  @CsvSource({
    "https://github.com/, https://api.github.com/",
    "https://git.example.org/, https://git.example.org/api/v3/",
    "https://github.com.example.org/, https://github.com.example.org/api/v3/"
  })
  void theApiIsOnAHostOfItsOwnOnlyForTheHostedService(URI site, URI api) {
    assertThat(GitHubSite.apiRoot(site)).isEqualTo(api);
  }

  @ParameterizedTest
  @CsvSource({
    "https://github.com/acme/widget.js.git, [github:acme/widget.js]",
    "git@github.com:acme/widget.git, [github:acme/widget]",
    "ssh://git@ssh.github.com:443/acme/widget, [github:acme/widget]",
    "git@gitlab.com:acme/tools/widget.git, [gitlab:acme/tools/widget]",
    "https://gitlab.com/acme/tools/widget/, [gitlab:acme/tools/widget]",
    "https://notgithub.com/acme/widget.git, [git:widget]"
  })
  void aHostedRemoteNamesItsSection(String url, String section) {
    assertThat(ForgeRegistry.sectionFor(url)).startsWith(section + "\n");
  }

  @Test
  void aWebhookMustBeSignedWithTheTargetsSecret(@TempDir Path home) {
    // The example in GitHub's page on validating deliveries.
    Config config =
        Config.parse("[github:a/b]\nwebhook_secret = It's a Secret to Everybody", Dirs.under(home));
    var headers =
        Map.of(
            "X-Hub-Signature-256",
            "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17");
    Function<String, List<Target>> deliver =
        body ->
            new GitHubProvider()
                .webhookTargets(
                    config,
                    new WebhookDelivery(
                        "", it -> headers.getOrDefault(it, ""), body.getBytes(UTF_8)));

    assertThatThrownBy(() -> deliver.apply("Hello, World!"))
        .as("it is read, since its signature is right")
        .hasMessageContaining("not JSON");
    assertThat(deliver.apply("Hello, World?")).isEmpty();
  }

  /** Every other test on the stand-in is held to the schema when its fixture is closed. */
  @Test
  void githubsOwnSchemaIsInstalledAndFindsWrongCallsAndAnswers() {
    GitHubSchema schema =
        GitHubSchema.ifInstalled()
            .orElseThrow(() -> Programs.unavailable("npm cannot fetch @octokit/openapi"));
    var call = new ApiCall("POST", "", "page=1", Map.of(), "{\"state\": \"fine\"}", "", Map.of());
    var answer = ApiAnswer.json(201, Map.of("id", "one", "invented", true));

    assertThat(
            schema.faults(
                List.of(
                    new SiteServer.Exchange(
                        Instant.EPOCH, "/repos/{o}/{r}/statuses/{sha}", call, answer))))
        .anyMatch(it -> it.contains("no parameter page"))
        .anyMatch(it -> it.contains("/state"))
        .anyMatch(it -> it.contains("/id"));
    assertThat(
            schema.faults(
                List.of(new SiteServer.Exchange(Instant.EPOCH, "/invented", call, answer))))
        .hasSize(1);
  }
}
