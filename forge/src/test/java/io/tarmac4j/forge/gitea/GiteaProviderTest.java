package io.tarmac4j.forge.gitea;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GiteaProviderTest {
  @ParameterizedTest
  @CsvSource({"X-Gitea-Signature,''", "X-Forgejo-Signature,''", "X-Hub-Signature-256,sha256="})
  void aWebhookMustBeSignedWithTheTargetsSecret(String header, String prefix, @TempDir Path home)
      throws Exception {
    String text =
        "[forgejo:acme/widget]\nforge_url = https://git.example.org\nwebhook_secret = hush-hush";
    Config config = Config.parse(text, Dirs.under(home));
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec("hush-hush".getBytes(UTF_8), mac.getAlgorithm()));
    String signature = prefix + HexFormat.of().formatHex(mac.doFinal("{}".getBytes(UTF_8)));
    Function<String, List<Target>> deliver =
        body ->
            new GiteaProvider()
                .webhookTargets(
                    config,
                    new WebhookDelivery(
                        "", name -> name.equals(header) ? signature : "", body.getBytes(UTF_8)));

    assertThat(deliver.apply("{}")).isEqualTo(config.targets());
    assertThat(deliver.apply("{ }")).isEmpty();
  }
}
