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
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.status.StatusCache;
import io.tarmac4j.router.store.PreviewStore;
import io.tarmac4j.router.store.Store;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Renders each page for an audience. What the audience may not see is reported as not found.
 *
 * @param formKey what a form must carry; shown only to those who are logged in
 */
public record Dashboard(
    Config config, StatusCache board, Store store, ForgeDetails forgeDetails, String formKey) {
  private static final int MOST_VERDICTS = 1000;
  private static final int MOST_FILTERED = 300;
  private static final int MOST_FAILURES = 64;

  private static final TemplateEngine TEMPLATES =
      TemplateEngine.createPrecompiled(ContentType.Html);

  /** Every target, those with something going on first. An only target is shown in full. */
  public String overview(PageFilter filter, Audience audience) {
    boolean only = config.targets().size() == 1;
    List<TargetPanel> panels =
        config.targets().stream()
            .map(target -> panel(target, filter, audience, only))
            .filter(panel -> only || panel.hasMatch())
            .sorted(Comparator.comparing(panel -> panel.state().equals("idle")))
            .toList();
    return render(
        "queues",
        audience,
        Map.of("title", "Queues", "filter", filter, "full", only, "panels", panels));
  }

  public Optional<String> target(String name, PageFilter filter, Audience audience) {
    return config
        .findTarget(name)
        .map(target -> panel(target, filter, audience, true))
        .map(
            it ->
                render(
                    "queues",
                    audience,
                    Map.of(
                        "title",
                        it.name(),
                        "filter",
                        filter,
                        "full",
                        true,
                        "panels",
                        List.of(it))));
  }

  /** A job's log; with {@code from}, only what a running build has printed since. */
  public Optional<String> log(String job, String from, Audience audience) {
    return LogPage.load(this, job, from, audience)
        .map(it -> render("log", audience, Map.of("page", it)));
  }

  public Optional<String> logText(String job, Audience audience) {
    return LogPage.load(this, job, "", audience).map(page -> Highlighter.plain(page.text()));
  }

  public Optional<String> proposal(String target, String id, Audience audience) {
    return config
        .findTarget(target)
        .flatMap(it -> ProposalPage.load(this, it, id, audience))
        .map(page -> render("timeline", audience, Map.of("page", page)));
  }

  public Optional<String> week(String target, Audience audience) {
    return config
        .findTarget(target)
        .map(it -> WeekPage.load(store, it.name(), audience, board.now()))
        .map(page -> render("week", audience, Map.of("page", page)));
  }

  /** Says why a button did nothing. */
  public String refused(String why, String back) {
    return render("refused", Audience.TRUSTED, Map.of("why", why, "back", back));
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

  /** {@code page} is the relative address that was asked for, to come back to after logging in. */
  public String missing(String page, Audience audience) {
    return render("missing", audience, Map.of("login", Hrefs.login(page)));
  }

  private TargetPanel panel(Target target, PageFilter filter, Audience audience, boolean full) {
    QueueSummary summary = board.summary(target, audience);
    boolean withPrivate = audience == Audience.TRUSTED;
    String name = target.name();
    List<PreviewStore.Row> previews = full ? store.previews().all(name) : List.of();
    var titles = new HashMap<String, String>();
    previews.stream()
        .map(PreviewStore.Row::proposal)
        .filter(it -> audience.sees(it.isPrivate()))
        .forEach(it -> titles.put(it.id(), TargetPanel.title(it)));
    QueueView whole = board.summary(target, Audience.TRUSTED).view();
    boolean hidesPrivate =
        !withPrivate
            && (whole.entries().size() > summary.view().entries().size()
                || whole.verdicts().size() > summary.view().verdicts().size());
    int shown = full ? 30 : 3;
    return new TargetPanel(
        summary,
        board.trouble(target, summary).orElse(null),
        full,
        hidesPrivate,
        filter,
        store.history().latest(name, withPrivate, filter.isEmpty() ? shown : MOST_FILTERED).stream()
            .filter(it -> filter.matches(it, titles.getOrDefault(it.proposal(), "")))
            .limit(shown)
            .toList(),
        titles,
        full || !summary.isIdle()
            ? store.builds().failed(name, withPrivate, MOST_FAILURES)
            : List.of(),
        full ? store.history().verdicts(name, withPrivate, MOST_VERDICTS) : List.of(),
        previews.stream()
            .filter(row -> audience.sees(row.proposal().isPrivate()))
            .filter(row -> !hasLanded(summary, row) && filter.matches(name, row))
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
    parameters.put(
        "frame",
        new PageFrame(
            board.now(), board.mergers(), canLogIn, audience == Audience.TRUSTED ? formKey : ""));
    var html = new StringOutput();
    TEMPLATES.render(page + ".jte", parameters, html);
    return html.toString();
  }
}
