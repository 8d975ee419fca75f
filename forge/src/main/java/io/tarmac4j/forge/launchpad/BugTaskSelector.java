package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Selects the task of a bug that a landing on the target resolves.
 *
 * @param project the project, or the package, whose bugs the target's changes fix
 * @param taskTargets what that task may be filed against, the best first
 */
record BugTaskSelector(ApiEntry project, List<String> taskTargets) {

  /** Empty if the target's repository belongs to nothing that the bot can see. */
  static Optional<BugTaskSelector> of(WebService service, Target target, InstantSource clock) {
    String name = target.find(Keys.BUG_PROJECT).orElse(null);
    Optional<ApiEntry> project;
    if (name == null) {
      ApiEntry repository = new TargetRepository(service, target, clock).entry();
      project = repository.text("target_link").flatMap(service::find);
    } else {
      project = service.find(Operation.encodePath(name));
      if (project.isEmpty()) {
        throw unknown("bug_project", name);
      }
    }
    return project.map(found -> new BugTaskSelector(found, taskTargets(service, target, found)));
  }

  Optional<ApiEntry> among(List<ApiEntry> tasks) {
    return taskTargets.stream()
        .flatMap(link -> tasks.stream().filter(task -> task.has("target_link", link)))
        .findFirst();
  }

  /** The project's own task tracks its development focus, and no other series. */
  private static List<String> taskTargets(WebService service, Target target, ApiEntry project) {
    Optional<String> focus = project.text("development_focus_link");
    String name = target.find(Keys.BUG_SERIES).orElse(null);
    if (name != null) {
      var lookUp = Operation.named("getSeries").text("name", name);
      String series =
          service
              .find(project.link(), lookUp)
              .orElseThrow(() -> unknown("bug_series", name))
              .link();
      if (!focus.equals(Optional.of(series))) {
        return List.of(series);
      }
    }
    return Stream.concat(focus.stream(), Stream.of(project.link())).toList();
  }

  private static ForgeException unknown(String key, String name) {
    return permanent(key + " names " + name + ", which Launchpad does not know");
  }
}
