package io.tarmac4j.model.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.model.CommitCheck;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CiKeysTest {
  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ci_checks = ci/*, test?     | name at least one check in full
          ci_checks = build, tarmac   | the bot's own status
          ci_check = build            | did you mean ci_checks
          ci_branch_prefix = a..b/    | the start of a branch name
          ci_branch_prefix = refs/ci/ | the start of a branch name
          ci_token = the-same         | must differ from http_token
          """)
  void aSettingThatWouldGuardNothingIsAnError(String line, String message) {
    String text = "[Tarmac]\nhttp_token = the-same\n[git:gadget]\nurl = /srv/g.git\n" + line;
    assertThatThrownBy(() -> Config.parse(text, Dirs.under(temp))).hasMessageContaining(message);
  }

  @Test
  void namesMatchLiterallyAndGlobsNeverMatchTheBotsOwnStatus() {
    var reported =
        Stream.of("CI / test (push)", "tarmac", "t.x", "lint")
            .map(name -> new CommitCheck(name, CommitCheck.State.SUCCESS, "javascript:x"))
            .toList();
    assertThat(CommitCheck.required(List.of("CI / test (push)", "l.nt", "t*", "z?"), reported))
        .containsExactly(
            reported.get(0),
            new CommitCheck("l.nt", CommitCheck.State.MISSING, null),
            new CommitCheck("t.x", CommitCheck.State.SUCCESS, null));
  }
}
