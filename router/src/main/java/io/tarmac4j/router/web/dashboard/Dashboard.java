package io.tarmac4j.router.web.dashboard;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.status.StatusCache;
import io.tarmac4j.router.store.BuildLog;
import io.tarmac4j.router.store.PreviewStore;
import io.tarmac4j.router.store.Store;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Renders each page for an audience. What the audience may not see is reported as not found. */
public record Dashboard(Config config, StatusCache board, Store store) {
  private static final int MOST_VERDICTS = 1000;

  private static final TemplateEngine TEMPLATES =
      TemplateEngine.createPrecompiled(ContentType.Html);

  /** Every target, those with something going on first. An only target is shown in full. */
  public String overview(Audience audience) {
    boolean only = config.targets().size() == 1;
    List<TargetPanel> panels =
        config.targets().stream()
            .map(target -> panel(target, audience, only))
            .sorted(Comparator.comparing(panel -> panel.state().equals("idle")))
            .toList();
    return render("queues", audience, Map.of("title", "Queues", "panels", panels));
  }

  public Optional<String> target(String name, Audience audience) {
    return config
        .findTarget(name)
        .map(target -> panel(target, audience, true))
        .map(it -> render("queues", audience, Map.of("title", it.name(), "panels", List.of(it))));
  }

  /** A job's events, and what its commands printed. */
  public Optional<String> log(String job, Audience audience) {
    List<Event> events =
        store.history().of(job).stream().filter(event -> audience.sees(event.isPrivate())).toList();
    Optional<BuildLog> log =
        store.history().log(job).filter(kept -> audience.sees(kept.isPrivate()));
    return log.map(BuildLog::target)
        .or(() -> events.stream().findFirst().map(Event::target))
        .map(
            it ->
                render(
                    "log",
                    audience,
                    Map.of("target", it, "job", job, "events", events, "log", log)));
  }

  public Optional<String> preview(String target, String proposal, Audience audience) {
    return store
        .previews()
        .find(target, proposal)
        .filter(row -> audience.sees(row.proposal().isPrivate()))
        .map(
            row -> {
              var diff = Highlighter.diff(store.previews().diff(target, proposal));
              return render(
                  "preview", audience, Map.of("target", target, "row", row, "diff", diff));
            });
  }

  public String missing(Audience audience) {
    return render("missing", audience, Map.of());
  }

  private TargetPanel panel(Target target, Audience audience, boolean full) {
    QueueSummary summary = board.summary(target, audience);
    boolean withPrivate = audience == Audience.TRUSTED;
    String name = target.name();
    List<PreviewStore.Row> previews = full ? store.previews().all(name) : List.of();
    return new TargetPanel(
        summary,
        board.trouble(target, summary).orElse(null),
        full,
        store.history().latest(name, withPrivate, full ? 30 : 3),
        full ? store.history().verdicts(name, withPrivate, MOST_VERDICTS) : List.of(),
        previews.stream()
            .filter(row -> audience.sees(row.proposal().isPrivate()))
            .filter(row -> !hasLanded(summary, row))
            .sorted(Comparator.comparing(row -> !row.conflicting()))
            .toList(),
        board.now());
  }

  /** A preview outlives its proposal's landing until the next refresh. */
  private static boolean hasLanded(QueueSummary summary, PreviewStore.Row row) {
    return summary
        .verdict(row.proposal().id())
        .filter(verdict -> verdict.type() == Event.Type.LANDED)
        .filter(verdict -> row.preview().sourceTip().equals(verdict.change().revision()))
        .isPresent();
  }

  private String render(String page, Audience audience, Map<String, Object> content) {
    boolean canLogIn = audience == Audience.PUBLIC && config.find(Keys.HTTP_TOKEN).isPresent();
    Map<String, Object> parameters = new HashMap<>(content);
    parameters.put("frame", new PageFrame(board.now(), board.mergers(), canLogIn));
    var html = new StringOutput();
    TEMPLATES.render(page + ".jte", parameters, html);
    return html.toString();
  }
}
