package io.tarmac4j.model.plugin.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.Plugin;
import io.tarmac4j.model.plugin.PostCommit;
import io.tarmac4j.model.plugin.PostMerge;
import io.tarmac4j.model.plugin.PreCommit;
import io.tarmac4j.model.plugin.PreMerge;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginsTest {
  private static final Proposal PROPOSAL =
      new Proposal(
          "fix-42",
          null,
          Status.APPROVED,
          new Proposal.Source("", "fix-42"),
          null,
          "Fix `it`",
          null,
          "ada",
          null,
          false,
          null);

  @TempDir Path root;
  private Config config;
  private Target target;
  private Path plugins;
  private Path tree;

  @BeforeEach
  void configure() throws IOException {
    config =
        Config.parse(
            "[git:gadget]\nurl = /gadget.git\ngit_token = hunter22\nrequired_file = NOTICE",
            Dirs.under(root));
    target = config.target("gadget");
    plugins = Files.createDirectories(root.resolve("config/plugins"));
    tree = Files.createDirectory(root.resolve("tree"));
  }

  @Test
  void withNoPluginsEverythingPasses() throws Exception {
    Files.delete(plugins);

    assertThat(Plugins.load(config).has(Hook.PRE_COMMIT)).isFalse();
    assertThat(preCommit()).isEqualTo(Decision.pass());
  }

  @Test
  void theManualsExecutableWorks() throws Exception {
    executable("pre_commit/no-drafts", manual().get(0));
    shell(tree, "git init -q; echo fine >a; git add a");
    assertThat(preCommit()).isEqualTo(Decision.pass());

    shell(tree, "echo DO NOT MERGE >a");
    assertThat(preCommit())
        .isEqualTo(
            Decision.reject(
                "plugin no-drafts: a:1:DO NOT MERGE",
                "a:1:DO NOT MERGE\nRemove these lines, then approve again."));
  }

  @Test
  void theManualsJarWorks() throws Exception {
    Path lib = Files.createDirectory(root.resolve("lib"));
    String classes = Path.of("target/classes").toAbsolutePath().toString();
    ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cf", lib + "/model.jar", "-C", classes, ".");
    Files.writeString(plugins.resolveSibling("Hello.java"), manual().get(1));
    String path = "PATH=" + System.getProperty("java.home") + "/bin:$PATH";
    shell(plugins.getParent(), path + "; TARMAC_LIB=" + lib + "\n" + manual().get(2));

    assertThat(Plugins.load(config).list())
        .containsExactly(
            new Plugins.Entry("Hello", Set.of(Hook.PRE_COMMIT), plugins.resolve("hello.jar")));
    assertThat(preCommit())
        .isEqualTo(
            Decision.reject("plugin Hello: NOTICE is missing", "Hello! Please put NOTICE back."));
    Files.createFile(tree.resolve("NOTICE"));
    assertThat(preCommit()).isEqualTo(Decision.pass());
  }

  @Test
  void executablesAreToldAsJson() throws Exception {
    for (Hook hook : Hook.values()) {
      executable("tarmac_" + hook + "/spy", "#!/bin/sh\ncat >" + root + "/" + hook);
    }
    Plugins loaded = Plugins.load(config);
    var author = Person.of("Ada", "ada@example.org");
    var landing =
        new Landing(
            PROPOSAL.change(), "c0", true, "main", author, "Fix", List.of("a"), 1, 1, List.of());

    loaded.preMerge(new PreMerge(target, List.of(PROPOSAL)), new Cancellation());
    preCommit();
    loaded.postCommit(new PostCommit(target, PROPOSAL, landing), "1");
    loaded.postMerge(new PostMerge(target, 3), "2");

    assertThat(told(Hook.PRE_MERGE).at("/proposals/0/id").asText()).isEqualTo("fix-42");
    JsonNode merge = told(Hook.PRE_COMMIT);
    assertThat(merge.get("target").asText()).isEqualTo("git:gadget");
    assertThat(merge.get("tree").asText()).isEqualTo(tree.toString());
    assertThat(merge.at("/proposal/commit_message").asText()).isEqualTo("Fix `it`");
    assertThat(merge.get("config")).hasToString("{\"required_file\":\"NOTICE\"}");
    assertThat(told(Hook.POST_COMMIT).get("commit").asText()).isEqualTo("c0");
    assertThat(told(Hook.POST_MERGE).get("landed").asInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "echo busy hunter22; exit 75, Skip[reason=plugin a: busy ***]",
    "kill -9 $$, Reject[summary=plugin a: exited with status 137",
  })
  void theFirstObjectionStands(String script, String decision) throws Exception {
    executable("pre_commit/a", "#!/bin/sh\n" + script);
    executable("pre_commit/b", "#!/bin/sh\ntouch ran");

    assertThat(preCommit().toString()).startsWith(decision);
    assertThat(tree).isEmptyDirectory();
  }

  @Test
  void hangingExecutableIsASkip() throws Exception {
    executable("pre_commit/a", "#!/bin/sh\nsleep 300");
    target = target.with(Keys.PLUGIN_TIMEOUT, Duration.ofMillis(200));

    assertThat(((Decision.Skip) preCommit()).reason()).contains("plugin_timeout");
  }

  @Test
  void crashingOrHangingJarIsASkip() throws Exception {
    jarNaming(Faulty.class.getName());
    assertThat(((Decision.Skip) preCommit()).reason()).contains("crashed", "StackOverflowError");

    var hasty = target.with(Keys.PLUGIN_TIMEOUT, Duration.ofMillis(100));
    assertThat(Plugins.load(config).preMerge(new PreMerge(hasty, List.of()), new Cancellation()))
        .asString()
        .contains("Skip", "plugin_timeout");
  }

  @Test
  void aRetryAfterALandingRepeatsOnlyWhatFailed() throws Exception {
    executable("post_merge/a", "#!/bin/sh\ntest -e ../../mended || { echo down; exit 1; }");
    executable("post_merge/b", "#!/bin/sh\necho told >>../../log");
    Plugins loaded = Plugins.load(config);

    assertThatThrownBy(() -> loaded.postMerge(new PostMerge(target, 1), "event"))
        .isInstanceOf(PluginException.class)
        .hasMessage("plugin a: down");
    Files.createFile(plugins.resolveSibling("mended"));
    loaded.postMerge(new PostMerge(target, 1), "event");

    assertThat(plugins.resolveSibling("log")).hasContent("told");
  }

  @ParameterizedTest
  @CsvSource({
    "touch votes.py, To port it",
    "mkdir old; touch old/__init__.py, To port it",
    "mkdir pre_commit; touch pre_commit/guard, chmod +x",
    "mkdir pre_commit; ln -s gone pre_commit/guard, chmod +x",
    "touch guard; chmod +x guard, would never run",
    "mkdir precommit; touch precommit/guard; chmod +x precommit/guard, would never run",
    "echo junk >guard.jar, cannot read the plugin",
  })
  void whatWouldNotRunIsAnError(String script, String advice) throws Exception {
    shell(plugins, script);

    assertThatThrownBy(() -> Plugins.load(config))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @CsvSource({"no.such.Plugin, no.such.Plugin", "# nothing, no plugin was found"})
  void jarWithoutItsPluginIsAnError(String line, String advice) throws Exception {
    jarNaming(line);

    assertThatThrownBy(() -> Plugins.load(config))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void notesAndBackupsArePassedOver() throws Exception {
    shell(
        plugins, "mkdir pre_commit; touch README.md a.py.disabled pre_commit/a~ pre_commit/.keep");

    assertThat(Plugins.load(config).list()).isEmpty();
  }

  /** Hangs before a build, and crashes on a proposal. */
  public static final class Faulty implements Plugin {
    @Override
    public Decision preMerge(PreMerge build) throws InterruptedException {
      new CountDownLatch(1).await();
      return Decision.pass();
    }

    @Override
    public Decision preCommit(PreCommit merge) {
      throw new StackOverflowError();
    }
  }

  private Decision preCommit() {
    return Plugins.load(config)
        .preCommit(new PreCommit(target, PROPOSAL, "c0", tree), new Cancellation());
  }

  private JsonNode told(Hook hook) throws IOException {
    return Json.object(Files.readString(root.resolve(hook.toString())));
  }

  private void jarNaming(String line) throws IOException {
    try (var jar = new JarOutputStream(Files.newOutputStream(plugins.resolve("a.jar")))) {
      jar.putNextEntry(new JarEntry("META-INF/services/" + Plugin.class.getName()));
      jar.write(line.getBytes(StandardCharsets.UTF_8));
    }
  }

  private void executable(String name, String text) throws IOException {
    Files.createDirectories(plugins.resolve(name).getParent());
    assertThat(Files.writeString(plugins.resolve(name), text).toFile().setExecutable(true))
        .isTrue();
  }

  /** The page's blocks of code, in order. */
  private static List<String> manual() throws IOException {
    return Pattern.compile("(?s)```\\w+\n(.*?)```")
        .matcher(Files.readString(Path.of("../docs/plugins.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static void shell(Path directory, String script) throws Exception {
    Process shell =
        new ProcessBuilder("sh", "-ec", script)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .start();
    List<String> output = shell.inputReader().lines().toList();
    assertThat(shell.waitFor()).as("%s", output).isZero();
  }
}
