package io.tarmac4j.model.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
  private static final String GADGET = "[git:gadget]\nurl = /srv/gadget.git\n";

  @TempDir Path home;

  private Config parse(String text) {
    return Config.parse(text, Dirs.under(home));
  }

  private Target gadget(String keys) {
    return parse(GADGET + keys).target("gadget");
  }

  @Test
  void readsWhatConfigparserReads() {
    Target target =
        gadget(
            """
        ; a comment
        Verify_Command: make "a;b" # kept
            # a comment among continuation lines
            make 100%% of %(Dir)s

            date +%Y
        dir = src
        """);

    assertThat(target.get(Keys.VERIFY_COMMAND))
        .isEqualTo("make \"a;b\" # kept\nmake 100% of src\n\ndate +%Y");
  }

  @Test
  void noBreakSpacesSeparateWordsButStayInCommands() {
    Target target =
        gadget(
            "voting_criteria = Needs\u00a0Fixing\u00a0==\u00a00\nlanders = ada,\u00a0grace\n"
                + "verify_command = grep a\u00a0b");

    assertThat(target.get(Keys.VOTING_CRITERIA)).hasToString("[Needs Fixing == 0]");
    assertThat(target.get(Keys.LANDERS)).containsExactly("ada", "grace");
    assertThat(target.get(Keys.VERIFY_COMMAND)).isEqualTo("grep a\u00a0b");
  }

  @Test
  void keysThatAreAllIndentedAlikeAreSeparateKeys() {
    Target target = parse("[git:gadget]\n\turl = /a\n\tverify_command = make\n").target("gadget");

    assertThat(target.get(Keys.URL)).isEqualTo("/a");
    assertThat(target.get(Keys.VERIFY_COMMAND)).isEqualTo("make");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "ISO-8859-1,false"
  })
  void readsEveryEncoding(String charset, boolean mark) throws IOException {
    String text = (mark ? "\uFEFF" : "") + "[Tarmac]\r\ncommitter = Zoë <z@example.org>\r\n";
    Path file = Files.write(home.resolve("t.conf"), text.getBytes(Charset.forName(charset)));

    assertThat(Config.load(Dirs.of(Map.of(), file)).committer().name()).isEqualTo("Zoë");
  }

  @Test
  void aTargetsOwnKeyComesFirstThenDefaultThenTarmac() {
    Target target =
        parse(
                "[Tarmac]\nbatch_size = 2\nparallel_builds = 2\nverify_retries = 2\nverify_command = make\n"
                    + "[DEFAULT]\nbatch_size = 3\nparallel_builds = 3\n"
                    + GADGET
                    + "batch_size = auto\nverify_command =\n")
            .target("git:gadget");

    assertThat(target.get(Keys.BATCH_SIZE)).isEqualTo(Integer.MAX_VALUE);
    assertThat(target.get(Keys.PARALLEL_BUILDS)).isEqualTo(3);
    assertThat(target.get(Keys.VERIFY_RETRIES)).isEqualTo(2);
    assertThat(target.find(Keys.VERIFY_COMMAND)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "verify_comand = make|did you mean verify_command?",
        "verify-command = make|did you mean verify_command?",
        "test_command = make|did you mean verify_command?",
        "verify_command make A=1|did you mean verify_command?",
        "voting_critera = Approve >= 1|did you mean voting_criteria?",
        "voting_criteria = Aprove >= 1|'Aprove' is not one of",
        "voting_criteria = Approve = 1|is not VOTE OP N",
        "batch_size = 0|is not a whole number from 1",
        "batch_size = 4 # four|a comment needs a line of its own",
        "merge_method = octopus|is not one of: merge, squash, rebase",
        "sandbox_network = maybe|neither true nor false",
        "rejected_branch_status = Approved|is not one of",
        "verify_command_timeout = 1h|not a number of seconds",
        "verify_command = %(nothing)s|which is not set",
        "verify_command = %(verify_command)s|refers to itself",
        "url = /b|already set on line 2",
        "[git:gadget]|already on line 1",
        "just words|expected KEY = VALUE",
        "broker_url = tcp://a:1|belongs in [Tarmac]",
        "git_token_file = nowhere|does not exist",
        "[svn:other]|a section is [Tarmac]"
      })
  void aMistakeNamesItsFileLineAndCause(String line, String cause) {
    assertThatThrownBy(() -> gadget(line))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("tarmac.conf, line 3: ")
        .hasMessageContaining(cause);
  }

  @Test
  void aStrayIndentCannotSwallowAGuard() {
    assertThatThrownBy(() -> gadget("verify_command = make\n voting_criteria = Approve >= 1"))
        .hasMessageContaining("the line with voting_criteria is indented");
    assertThat(gadget("verify_command = set -e\n url=x make").get(Keys.VERIFY_COMMAND))
        .endsWith("url=x make");
  }

  @Test
  void anUnknownKeyIsLeftToPluginsWithAWarning() {
    Config config = parse(GADGET + "bach_size = 3");

    assertThat(config.warnings())
        .singleElement()
        .asString()
        .contains("line 3", "nearest known is batch_size");
    assertThat(config.target("gadget").pluginKeys()).containsExactly(Map.entry("bach_size", "3"));
  }

  @Test
  void secretsComeFromFilesAndAreMaskedEverywhere() throws IOException {
    Path file = Files.writeString(home.resolve("token"), "from-a-file\n");
    Config config =
        parse(
            "[Tarmac]\ngit_token = hidden-by-the-file\ndatabase_url = jdbc:postgresql://h/d?password=pg-word\n"
                + "[git:gadget]\nurl = https://bot:in-the-url@h/r\nirc_channels = #a sesame, #b\ngit_token_file = "
                + file);

    assertThat(config.target("gadget").get(Keys.GIT_TOKEN).reveal()).isEqualTo("from-a-file");
    assertThat(config.secretFiles()).containsExactly(file);
    assertThat(config.scrub("from-a-file in-the-url sesame pg-word http://u:other@h"))
        .isEqualTo("*** *** *** *** http://u:***@h");
  }

  @Test
  void theTreeGivesOnlyItsOwnKeysAndYieldsToTheOperator() {
    List<String> warnings = new ArrayList<>();
    byte[] file =
        "[Tarmac]\nverify_command = theirs\nsetup_command = setup\nsandbox = none\ngit_token_file = /none\n"
            .getBytes(UTF_8);

    Target target = gadget("verify_command = ours").withInTree(file, warnings::add);

    assertThat(target.get(Keys.VERIFY_COMMAND)).isEqualTo("ours");
    assertThat(target.get(Keys.SETUP_COMMAND)).isEqualTo("setup");
    assertThat(target.get(Keys.SANDBOX)).isEqualTo(SandboxMode.AUTO);
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("is ignored"));
  }

  @Test
  void anOversizedFileIsRefused() {
    assertThatThrownBy(() -> parse("#".repeat(Config.MAX_BYTES + 1)))
        .hasMessageContaining("longer than the limit");
  }

  @Test
  void tarmacsOwnVariablesComeBeforeXdgAndThatBeforeHome() {
    Dirs dirs =
        Dirs.of(
            Map.of(
                "HOME",
                "/h",
                "XDG_CACHE_HOME",
                "/x",
                "XDG_CONFIG_HOME",
                "/x",
                "TARMAC_CONFIG_HOME",
                "/t"),
            null);

    assertThat(List.of(dirs.configFile(), dirs.cache(), dirs.state()))
        .extracting(Path::toString)
        .containsExactly("/t/tarmac.conf", "/x/tarmac", "/h/.local/state/tarmac");
  }
}
