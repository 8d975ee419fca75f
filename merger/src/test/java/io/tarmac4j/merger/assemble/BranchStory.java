package io.tarmac4j.merger.assemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Branches and a trunk in one repository, and a bot that lands them in memory. */
abstract class BranchStory {
  static final String TEXT = "one\ntwo\nthree\nfour\nfive\nsix\nseven\n";

  @TempDir Path temp;
  final Map<String, ObjectId> tips = new HashMap<>();
  final Map<String, String> prerequisites = new HashMap<>();
  TeamBot bot;
  private int counter;

  @AfterEach
  void close() {
    bot.close();
  }

  void start(MergeMethod method) throws IOException {
    bot = new TeamBot(temp, method, false, false);
    tips.put("main", bot.repository.commit(Map.of("lib/text", TEXT), author(), "Start"));
    tips.put("feature", tips.get("main"));
  }

  void branch(String name, String prerequisite) {
    tips.put(name, tips.get(prerequisite));
    prerequisites.put(name, prerequisite);
  }

  void add(String branch, String file) throws IOException {
    commit(branch, files -> files.put(file, file + "\n"));
  }

  ObjectId replace(String branch, String old, String text) throws IOException {
    return commit(
        branch, files -> files.compute("lib/text", (same, was) -> was.replace(old, text)));
  }

  /** Renames trunk's paths that begin so. */
  ObjectId move(String from, String to) throws IOException {
    List<String> paths = trunk().keySet().stream().filter(it -> it.startsWith(from)).toList();
    return commit(
        "main",
        files -> paths.forEach(it -> files.put(it.replaceFirst(from, to), files.remove(it))));
  }

  ObjectId commit(String branch, Consumer<Map<String, String>> edit) throws IOException {
    Map<String, String> files = bot.repository.files(tips.get(branch));
    edit.accept(files);
    tips.put(branch, bot.repository.commit(files, author(), "Edit " + counter++, tips.get(branch)));
    return tips.get(branch);
  }

  /** Approves the branch anew, and returns trunk's tip once it is Merged. */
  ObjectId land(String branch) throws IOException, JobAborted {
    ObjectId tip = tips.get(branch);
    var approval = new Proposal.Approval(tip.name(), Instant.now(), "grace");
    String prerequisite = prerequisites.get(branch);
    Change change = bot.propose(branch, tip, prerequisite, List.of(), Status.APPROVED, approval);
    tips.put("main", bot.land(tips.get("main"), change));
    bot.propose(branch, tip, prerequisite, List.of(), Status.MERGED, approval);
    return tips.get("main");
  }

  void assertSentBack(String branch) {
    assertThatThrownBy(() -> land(branch))
        .isInstanceOfSatisfying(
            JobAborted.class,
            it ->
                assertThat(((Outcome.Refused) it.outcome()).finding().summary())
                    .contains("reverted"));
  }

  Map<String, String> trunk() throws IOException {
    return bot.repository.files(tips.get("main"));
  }

  static PersonIdent author() {
    return new PersonIdent("Ada", "ada@example.org");
  }
}
