package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A real remote with proposals, and a merger that is handed jobs directly. */
abstract class MergerStory {
  @TempDir Path temp;
  TestForge forge;
  TestRemote remote;
  Jobs jobs;
  private final List<Jobs> started = new ArrayList<>();
  private Function<Forge, Forge> wrapping = Function.identity();
  private Config config;

  @BeforeEach
  void openRemote() {
    forge = TestForge.create(temp);
    remote = forge.remote();
    configure("");
  }

  @AfterEach
  void closeMergers() {
    started.forEach(Jobs::close);
  }

  /** Starts a merger with these keys for the target, and no mirror. */
  void configure(String keys) {
    configure(keys, false);
  }

  void configure(String keys, boolean dryRun) {
    String text = "[Tarmac]\ncommitter = Bot <bot@example.org>\nsandbox = none\n";
    config = Config.parse(text + forge.section() + keys, Dirs.under(temp));
    var forges = new Forges(target -> wrapping.apply(forge.forge()));
    jobs = new Jobs(config, forges, Plugins.load(config), dryRun);
    started.add(jobs);
  }

  /** Has the next merger call {@code answer} in place of one of the forge's methods. */
  void intercept(String method, Function<Object[], Object> answer) {
    Function<Forge, Forge> inner = wrapping;
    wrapping =
        real -> {
          Forge wrapped = inner.apply(real);
          InvocationHandler handler =
              (proxy, called, arguments) ->
                  called.getName().equals(method)
                      ? answer.apply(arguments)
                      : called.invoke(wrapped, arguments);
          return (Forge)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(), new Class<?>[] {Forge.class}, handler);
        };
  }

  /**
   * Starts a merger in whose jobs this happens after their first reading of the forge and trunk.
   */
  void whileMerging(Runnable meanwhile) {
    intercept(
        "review",
        arguments -> {
          Review review = forge.forge().review((Proposal) arguments[0]);
          meanwhile.run();
          return review;
        });
    configure("");
  }

  RulesDigest rules() {
    return RulesDigest.of(target(), Plugins.load(config));
  }

  Target target() {
    return config.target(TestForge.TARGET);
  }

  /** The mirror of the merger that was started first. */
  Path mirror() {
    return temp.resolve("cache/trees/" + target().fileName() + "/slot-0/mirror.git");
  }

  void plugin(String hook, String script) throws IOException {
    Path file = Files.createDirectories(temp.resolve("config/plugins/" + hook)).resolve("guard");
    Files.writeString(file, "#!/bin/sh\n" + script + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  Outcome run(Job job) {
    return jobs.run(job, new Cancellation()).outcome();
  }

  Outcome build(TestProposal... proposals) {
    return run(new Job.Build("build", TestForge.TARGET, changes(proposals), null));
  }

  /** Builds, and gives the job that would land what passed. */
  Job.Land passed(TestProposal... proposals) {
    return landJob(TestForge.TARGET, changes(proposals), build(proposals));
  }

  static Job.Land landJob(String target, List<Change> changes, Outcome built) {
    var passed = as(Outcome.Passed.class, built);
    return new Job.Land("land", target, changes, passed.stack().tree(), null, passed.pass());
  }

  List<Landing> land(TestProposal... proposals) {
    return landings(run(passed(proposals)));
  }

  /** Builds, and gives the reason for the rejection. */
  Finding rejection(TestProposal proposal) {
    var refused = as(Outcome.Refused.class, build(proposal));
    assertThat(refused)
        .isEqualTo(new Outcome.Refused(proposal.id(), List.of(), refused.finding(), false));
    return refused.finding();
  }

  /** A command that moves a branch of the remote, as someone pushing during a build would. */
  String pushing(String branch, String revision) {
    return "git --git-dir='%s' update-ref refs/heads/%s %s"
        .formatted(remote.url(), branch, revision);
  }

  static List<Landing> landings(Outcome outcome) {
    return as(Outcome.Landed.class, outcome).landings();
  }

  static List<Change> changes(TestProposal... proposals) {
    return Stream.of(proposals).map(TestProposal::change).toList();
  }

  static <T extends Outcome> T as(Class<T> type, Outcome outcome) {
    assertThat(outcome).isInstanceOf(type);
    return type.cast(outcome);
  }
}
