package io.tarmac4j.merger.verify;

import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.NamedCheck;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.CheckReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** The checks under one version of the settings. verify_command is one that has all files. */
final class CheckSet {
  private final Target rules;
  private final String rulesDigest;
  private final List<NamedCheck> checks;
  private final InputTrees trees;

  CheckSet(Repository repository, Target rules, String rulesDigest) {
    this.rules = rules;
    this.rulesDigest = rulesDigest;
    checks = new ArrayList<>(rules.checks());
    rules
        .find(Keys.VERIFY_COMMAND)
        .ifPresent(it -> checks.add(new NamedCheck(Keys.VERIFY_COMMAND.name(), it, List.of())));
    trees = new InputTrees(repository, checks);
  }

  Target rules() {
    return rules;
  }

  List<NamedCheck> checks() {
    return checks;
  }

  /** Identifies all that the check's result on this tree depends on. */
  String inputId(NamedCheck check, ObjectId tree) throws IOException {
    String files = trees.id(tree, checks.indexOf(check)).name();
    var parts = new ArrayList<Object>(List.of(rulesDigest, check.command(), files));
    for (Key<?> key : CommandVerifier.PREPARATION) {
      parts.add(rules.find(key).map(String::valueOf).orElse(""));
    }
    return CheckReport.inputId(check.name(), Sha256.of(parts));
  }

  /** Writes the tree that holds only the check's inputs. */
  ObjectId writeInputs(NamedCheck check, ObjectId tree) throws IOException {
    return trees.write(tree, checks.indexOf(check));
  }
}
