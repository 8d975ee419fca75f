package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.merger.job.Jobs;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Cancellation;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.MergeQueue;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.QueueContext;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.QueueState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The real queue and merger on a real remote, with jobs ending in a random order. Git is the
 * oracle: every check whose inputs or definition a push changes must have passed on just what trunk
 * then has.
 */
class CheckedInputsTest {
  private static final List<String> DIRECTORIES = List.of("a", "b", "ab", "c");

  /** Two versions of each check's directories. The second has a new check, which claims c. */
  private static final List<Map<String, List<String>>> VERSIONS =
      List.of(
          Map.of("a", List.of("a", "ab"), "b", List.of("b", "ab")),
          Map.of("a", List.of("a"), "b", List.of("b", "ab"), "c", List.of("c", "a")));

  private record Running(Job job, Outcome outcome) {}

  @TempDir Path temp;
  private TestForge forge;
  private TestRemote remote;
  private final List<Job> waiting = new ArrayList<>();
  private final List<Running> running = new ArrayList<>();
  private final Map<String, Event.Type> verdicts = new HashMap<>();
  private QueueState state = QueueState.empty(TestForge.TARGET, "e");
  private Policy policy;

  /** {@code -Dtarmac.seeds=N} searches longer. */
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("tarmac.seeds", 2));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void trunkHasOnlyInputsThatPassed(int seed) throws IOException {
    var random = new SplittableRandom(seed);
    forge = TestForge.create(temp);
    remote = forge.remote();
    var first = remote.commit("main").file("tarmac.conf", settings(0));
    // With one file each, git would take the rename for one of the whole directory.
    DIRECTORIES.forEach(it -> first.file(it + "/old", text(it)).file(it + "/kept", it));
    first.push();
    String keys =
        "sandbox = none\nparallel_builds = 3\nbatch_size = " + (seed % 2 == 0 ? "auto" : "1");
    var config = Config.parse(forge.section() + keys, Dirs.under(temp));
    policy = Policy.of(config.target(TestForge.TARGET), StopCondition.NEVER, null);
    var proposals = proposals(random);
    var expected = new HashMap<String, Event.Type>();
    proposals.forEach(
        it ->
            expected.put(
                it.id(), it.id().endsWith("bad") ? Event.Type.REJECTED : Event.Type.LANDED));
    try (var jobs =
        new Jobs(config, new Forges(target -> forge.forge()), Plugins.load(config), false)) {
      for (int step = 0; verdicts.size() < expected.size(); step++) {
        assertThat(step).as("steps without draining").isLessThan(600);
        int roll = random.nextInt(3);
        if (roll == 0 && !proposals.isEmpty()) {
          var next = proposals.remove(random.nextInt(proposals.size())).approve();
          tell(
              new Input.Approved(
                  new Candidate(next.change(), next.id(), "title", "ada", false, null),
                  0,
                  "grace"));
        } else if (roll == 1 && !waiting.isEmpty()) {
          run(jobs, waiting.remove(random.nextInt(waiting.size())));
        } else if (!running.isEmpty()) {
          var ended = running.remove(random.nextInt(running.size()));
          tell(new Input.Finished(ended.job().id(), ended.outcome(), Duration.ofSeconds(1)));
        }
      }
    }
    assertThat(verdicts).isEqualTo(expected);
  }

  /**
   * A rename across checks, an edit of that file, new definitions, a bad change and a plain one.
   */
  private List<TestProposal> proposals(SplittableRandom random) {
    int index = random.nextInt(2);
    String from = DIRECTORIES.get(index);
    String to = DIRECTORIES.get(1 - index);
    var rename = forge.propose(to + "/rename");
    remote.commit(to + "/rename").delete(from + "/old").file(to + "/moved", text(from)).push();
    return new ArrayList<>(
        List.of(
            rename,
            forge.propose(from + "/edit").file(from + "/old", text(from) + "more\n"),
            forge.propose("settings").file("tarmac.conf", settings(1)),
            forge.propose(DIRECTORIES.get(random.nextInt(4)) + "/bad"),
            forge.propose(DIRECTORIES.get(random.nextInt(4)) + "/plain")));
  }

  private void run(Jobs jobs, Job job) throws IOException {
    String before = remote.tip();
    running.add(new Running(job, jobs.run(job, new Cancellation()).outcome()));
    String after = remote.tip();
    if (!after.equals(before)) {
      var changed = new ArrayList<>(inputs(after));
      changed.removeAll(inputs(before));
      assertThat(Files.readAllLines(temp.resolve("passed"))).containsAll(changed);
    }
  }

  /** For each check of a commit, the line that it writes when it passes on that commit's files. */
  private List<String> inputs(String commit) {
    int version = remote.files(commit).get("tarmac.conf").equals(settings(0)) ? 0 : 1;
    var checks = VERSIONS.get(version);
    var files =
        remote
            .git()
            .run("ls-tree", "-r", "--format=%(objectname):%(path)", commit)
            .text()
            .lines()
            .toList();
    var lines = new ArrayList<String>();
    checks.forEach(
        (name, directories) -> {
          var own =
              files.stream()
                  .filter(
                      it ->
                          isIn(it, directories)
                              || checks.values().stream().noneMatch(other -> isIn(it, other)));
          lines.add(name + version + " " + own.collect(Collectors.joining(" ")));
        });
    return lines;
  }

  private static boolean isIn(String file, List<String> directories) {
    return directories.stream().anyMatch(it -> file.contains(":" + it + "/"));
  }

  private String settings(int version) {
    var text = new StringBuilder("[Tarmac]\n");
    new TreeMap<>(VERSIONS.get(version))
        .forEach(
            (name, directories) -> {
              String files =
                  "$(find . -name .git -prune -o -type f -print | cut -c3- | LC_ALL=C sort)";
              String listing = "$(for f in " + files + "; do echo $(git hash-object $f):$f; done)";
              text.append(
                  "check."
                      + name
                      + ".command = ! ls */bad.txt && echo "
                      + name
                      + version
                      + " "
                      + listing
                      + " >> "
                      + temp.resolve("passed")
                      + "\n");
              text.append(
                  "check." + name + ".paths = /" + String.join("/**, /", directories) + "/**\n");
            });
    return text.toString();
  }

  private static String text(String word) {
    return (word + " is a line\n").repeat(20);
  }

  private void tell(Input input) {
    var merger =
        new QueueContext.LastHeartbeat(new Report.Heartbeat("merger", 3, List.of()), Instant.EPOCH);
    var step =
        MergeQueue.apply(
            state, input, new QueueContext(Instant.EPOCH, policy, List.of(merger), Instant.EPOCH));
    state = step.state();
    waiting.removeIf(job -> step.cancellations().contains(job.id()));
    waiting.addAll(step.jobs());
    step.events().stream()
        .filter(it -> it.type() == Event.Type.LANDED || it.type() == Event.Type.REJECTED)
        .forEach(it -> assertThat(verdicts.put(it.proposal(), it.type())).isNull());
  }
}
