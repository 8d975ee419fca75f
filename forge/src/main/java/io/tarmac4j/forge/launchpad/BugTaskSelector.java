package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;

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
    return target
        .find(Keys.BUG_PROJECT)
        .map(
            name ->
                service
                    .find(Operation.encodePath(name))
                    .orElseThrow(() -> unknown("bug_project", name)))
        .or(
            () ->
                new TargetRepository(service, target, clock)
                    .entry()
                    .text("target_link")
                    .flatMap(service::find))
        .map(project -> new BugTaskSelector(project, taskTargets(service, target, project)));
  }

  Optional<ApiEntry> among(List<ApiEntry> tasks) {
    return taskTargets.stream()
        .flatMap(
            link ->
                tasks.stream()
                    .filter(task -> task.text("target_link").filter(link::equals).isPresent()))
        .findFirst();
  }

  /** The project's own task tracks its development focus, and no other series. */
  private static List<String> taskTargets(WebService service, Target target, ApiEntry project) {
    Optional<String> focus = project.text("development_focus_link");
    Optional<String> series =
        target
            .find(Keys.BUG_SERIES)
            .map(
                name ->
                    service
                        .find(project.link(), Operation.named("getSeries").text("name", name))
                        .orElseThrow(() -> unknown("bug_series", name))
                        .link());
    return series.isEmpty() || series.equals(focus)
        ? Stream.concat(focus.stream(), Stream.of(project.link())).toList()
        : List.of(series.get());
  }

  private static ForgeException unknown(String key, String name) {
    return new ForgeException(
        PERMANENT, key + " names " + name + ", which Launchpad does not know");
  }
}
