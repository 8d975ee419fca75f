package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.NamedCheck;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.CheckReport;
import io.tarmac4j.model.messages.PassedBuild;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * Which checks must pass for trunk to move to an assembly's tree. A build and the push both ask it.
 */
public final class RequiredChecks {
  /**
   * One check on one set of inputs.
   *
   * @param proposed whether its definition is the one in the assembly's tarmac.conf, not trunk's
   */
  record Run(CheckSet set, NamedCheck check, String inputId, boolean proposed) {}

  private final JobContext context;
  private final Assembly assembly;
  private final CheckSet current;

  public RequiredChecks(JobContext context, Assembly assembly) {
    this.context = context;
    this.assembly = assembly;
    current = checkSet(assembly.rules());
  }

  /** Whether trunk's rules have named checks. */
  public boolean exist() {
    return !assembly.rules().checks().isEmpty();
  }

  /** Whether each check can be verified in a build of its own. An outside CI needs one tree. */
  public boolean areSeparable() {
    return exist() && assembly.rules().get(Keys.CI_CHECKS).isEmpty();
  }

  /**
   * Whether the pass covers the push: every check that it changes passed on exactly those inputs.
   */
  public boolean areMetBy(PassedBuild pass, boolean hasPreCommit) throws IOException {
    List<String> passed = pass.inputs();
    if (passed != null) {
      return areSeparable()
          && (!hasPreCommit || passed.contains(pluginInputId(assembly.tree())))
          && passed.containsAll(inputIds(assembly.baseTree()));
    }
    if (!assembly.tree().name().equals(pass.tree())) {
      return false;
    }
    if (!exist() || assembly.base().name().equals(pass.base())) {
      return true;
    }
    // The build ran only what differed from trunk as it was then.
    Optional<? extends ObjectId> base = context.history().find(pass.base());
    return base.isPresent()
        && inputIds(context.history().tree(base.get())).containsAll(inputIds(assembly.baseTree()));
  }

  private List<String> inputIds(ObjectId before) throws IOException {
    return between(before, assembly.tree()).stream().map(Run::inputId).toList();
  }

  /**
   * The checks whose inputs differ; with no {@code before}, all. If tarmac.conf changes, both
   * trunk's checks and the proposed ones must pass.
   */
  List<Run> between(@Nullable ObjectId before, ObjectId after) throws IOException {
    var runs = new LinkedHashMap<String, Run>();
    for (NamedCheck check : current.checks()) {
      String id = current.inputId(check, after);
      if (before == null || !id.equals(current.inputId(check, before))) {
        runs.put(id, new Run(current, check, id, false));
      }
    }
    TreeReader trees = context.mirror().trees();
    if (before != null
        && !InTreeSettings.find(trees, before).equals(InTreeSettings.find(trees, after))) {
      CheckSet proposed = checkSet(InTreeSettings.of(context.target(), trees, after));
      for (NamedCheck check : proposed.checks()) {
        String id = proposed.inputId(check, after);
        runs.putIfAbsent(id, new Run(proposed, check, id, true));
      }
    }
    return List.copyOf(runs.values());
  }

  /** For each proposal, the checks that it touches on top of those beneath it. */
  Map<String, List<String>> touched(boolean hasPreCommit) throws IOException {
    var touched = new LinkedHashMap<String, List<String>>();
    ObjectId before = assembly.baseTree();
    for (Assembly.Layer layer : assembly.layers()) {
      var names = new TreeSet<String>(hasPreCommit ? List.of(CheckReport.PLUGINS) : List.of());
      between(before, layer.tree()).forEach(run -> names.add(run.check().name()));
      touched.put(layer.change().proposal(), List.copyOf(names));
      before = layer.tree();
    }
    return touched;
  }

  /** A check's inputs in a tree, by trunk's rules. One that trunk does not define has all files. */
  public String inputId(String name, ObjectId tree) throws IOException {
    for (NamedCheck check : current.checks()) {
      if (check.name().equals(name)) {
        return current.inputId(check, tree);
      }
    }
    return CheckReport.inputId(name, Sha256.of(List.of(assembly.rulesDigest(), tree.name())));
  }

  String pluginInputId(ObjectId tree) throws IOException {
    return inputId(CheckReport.PLUGINS, tree);
  }

  private CheckSet checkSet(Target rules) {
    return new CheckSet(context.mirror().repository(), rules, assembly.rulesDigest());
  }
}
