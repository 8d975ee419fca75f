package io.tarmac4j.model.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnvironmentTest {
  @ParameterizedTest
  @CsvSource({
    "PATH, /opt/hunter2/bin, true",
    "JAVA_HOME, /opt/jdk, true",
    "MAVEN_OPTS, -Xmx1g, true",
    "https_proxy, http://proxy:3128, true",
    "GOPRIVATE, example.org, true",
    "KEYBOARD, us, true",
    "AUTHOR_NAME, Ada, true",
    "GITHUB_TOKEN, x, false",
    "AWS_SECRET_ACCESS_KEY, x, false",
    "deploy_key, x, false",
    "PGPASSWORD, x, false",
    "SSH_AUTH_SOCK, /run/agent, false",
    "GIT_DIR, /srv/x.git, false",
    "TARMAC_CREDENTIALS, /etc/credentials, false",
    "CREDENTIALS_DIRECTORY, /run/credentials, false",
    "DATABASE_URL, postgres://me:pw@db/x, false",
    "HARMLESS, it is hunter2, false",
  })
  void keepsOrdinaryVariablesOnly(String name, String value, boolean kept) {
    assertThat(filtered(Map.of(name, value)).containsKey(name)).isEqualTo(kept);
  }

  @Test
  void restoresTheUsersLocale() {
    assertThat(filtered(Map.of("LC_ALL", "C.UTF-8", "TARMAC_OUTER_LC_ALL", ""))).isEmpty();
    assertThat(filtered(Map.of("LC_ALL", "C.UTF-8", "TARMAC_OUTER_LC_ALL", "C")))
        .isEqualTo(Map.of("LC_ALL", "C"));
  }

  private static Map<String, String> filtered(Map<String, String> inherited) {
    return Environment.withoutSecrets(inherited, text -> text.replace("hunter2", "***"));
  }
}
