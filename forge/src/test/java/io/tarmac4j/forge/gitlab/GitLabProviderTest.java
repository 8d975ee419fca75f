package io.tarmac4j.forge.gitlab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GitLabProviderTest {
  @TempDir Path home;

  @Test
  void aWebhookMustCarryTheTargetsSecret() {
    assertThat(deliver("hush-hush", Map.of("X-Gitlab-Token", "hush-hush"), "{}")).hasSize(1);
    assertThat(deliver("hush-hush", Map.of("X-Gitlab-Token", "HUSH-HUSH"), "{}")).isEmpty();
    assertThat(deliver("", Map.of(), "{}")).isEmpty();
  }

  @Test
  void orBeSignedWithItsSigningToken() throws GeneralSecurityException {
    byte[] key = "twenty-four random bytes".getBytes(UTF_8);
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
    String signature =
        Base64.getEncoder().encodeToString(mac.doFinal("id1.1700000000.{}".getBytes(UTF_8)));
    var headers =
        Map.of(
            "webhook-id",
            "id1",
            "webhook-timestamp",
            "1700000000",
            "webhook-signature",
            "v1,b2xk v1," + signature);
    String secret = "whsec_" + Base64.getEncoder().encodeToString(key);

    assertThat(deliver(secret, headers, "{}")).hasSize(1);
    assertThat(deliver(secret, headers, "{ }")).isEmpty();
  }

  @Test
  void oneKeywordMayCloseSeveralIssues() {
    assertThat(
            GitLabParser.fixedIssues(
                "Closes #1, #2 and issue #3. See #4. Implements: #5, a/b#6; prefix #7"))
        .containsExactly(1L, 2L, 3L, 5L);
  }

  @Test
  void aSectionNamesTheProjectByItsWholePath() {
    assertThatThrownBy(() -> Config.parse("[gitlab:widget]", Dirs.under(home)))
        .hasMessageContaining("GROUP/SUBGROUP/REPO");
  }

  private List<Target> deliver(String secret, Map<String, String> headers, String body) {
    Config config =
        Config.parse("[gitlab:a/b/c:main]\nwebhook_secret = " + secret, Dirs.under(home));
    return new GitLabProvider()
        .webhookTargets(
            config,
            new WebhookDelivery("", it -> headers.getOrDefault(it, ""), body.getBytes(UTF_8)));
  }
}
