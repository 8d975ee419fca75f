package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class NamedChecksIT extends Story {
  @Test
  void theDocsLandDuringALongServerBuildWhichThenLandsWithoutRunningAgain() throws IOException {
    String checks =
        """
        [Tarmac]
        check.docs.command = test ! -e server
        check.docs.paths = docs/**, *.md
        check.server.command = test ! -e docs && echo run >> TEMP/runs; %s
        check.server.paths = server/**
        """
            .formatted(held());
    trunk
        .commit("main")
        .file("tarmac.conf", checks.replace("TEMP", temp.toString()))
        .file("docs/a", "")
        .file("server/a", "")
        .push();
    bot.configure(
        "[Tarmac]\nmerger_jobs = 2\npoll_interval = 0.3\nsandbox = none\n"
            + forge.section()
            + "parallel_builds = 2\n");
    var server = forge.propose("server/change").approve();
    Run run = bot.serve();
    awaitFile("building");

    var docs = forge.propose("docs/change").approve();
    awaitStatus(docs, Status.MERGED);
    assertThat(trunk.files()).containsKey("docs/change.txt").doesNotContainKey("server/change.txt");

    touch("go");
    awaitStatus(server, Status.MERGED);
    assertThat(trunk.files()).containsKeys("docs/change.txt", "server/change.txt");
    assertThat(Files.readAllLines(temp.resolve("runs"))).containsExactly("run");
    assertThat(run.out() + run.err()).contains("overtaken by a proposal that shares no check");
  }
}
