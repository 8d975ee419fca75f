package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.worktree.WorkTree;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.CheckReport;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.PreCommit;
import io.tarmac4j.model.plugin.host.Plugins;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Optional;

/** Runs the pre_commit plugins on each proposal's merged tree. */
public record PluginVerifier(JobContext context, Plugins plugins, CheckSelection selection)
    implements Verifier {
  @Override
  public Outcome verify(Assembly assembly) throws IOException, JobAborted {
    if (plugins.has(Hook.PRE_COMMIT) && selection.includes(CheckReport.PLUGINS, assembly)) {
      var beneath = new ArrayList<String>();
      for (Assembly.Layer layer : assembly.layers()) {
        try (WorkTree tree = context.workspace().treeDir().takeWorkTree()) {
          context.checkout(tree, layer.commit(), assembly.stack());
          var merge =
              new PreCommit(assembly.rules(), layer.proposal(), layer.commit().name(), tree.path());
          Decision decision = plugins.preCommit(merge, context.cancellation());
          Optional<Finding> objection = objection(decision);
          if (objection.isPresent()) {
            boolean skip = decision instanceof Decision.Skip;
            return new Outcome.Refused(layer.change().proposal(), beneath, objection.get(), skip);
          }
        }
        beneath.add(layer.change().proposal());
      }
      selection.passed(new RequiredChecks(context, assembly).pluginInputId(assembly.tree()));
    }
    return assembly.passed();
  }

  public static Optional<Finding> objection(Decision decision) {
    if (decision instanceof Decision.Reject reject) {
      return Optional.of(new Finding(reject.summary(), reject.comment()));
    }
    return decision instanceof Decision.Skip skip
        ? Optional.of(Finding.of(skip.reason()))
        : Optional.empty();
  }
}
