package io.tarmac4j.forge.standin;

import io.tarmac4j.forge.standin.HostedPull.Kind;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.TestRemote;
import java.net.URI;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** What people can do on a {@link StandIn}. A subclass adds reviews, checks and protection. */
public abstract class StandInFixture<S extends StandIn> implements PullFixture {
  public final S site;

  protected StandInFixture(S site) {
    this.site = site;
  }

  /** Lets the bot push to a request's branch in the fork. */
  public void allowEditsByMaintainers(String number) {
    site.step(() -> site.pull(number).editable = true);
  }

  /** Makes the forge tell a bot of each change. The URL is that of the bot's dashboard. */
  public abstract void addWebhook(URI dashboard, String secret);

  @Override
  public String section() {
    return "[%s]\nforge_url = %s\nforge_token = %s\nforge_landers = %s\n"
        .formatted(target(), site.server.url(), StandIn.token(StandIn.BOT), LANDER);
  }

  @Override
  public String bot() {
    return StandIn.BOT;
  }

  @Override
  public TestRemote trunk() {
    return site.repositories.trunk;
  }

  @Override
  public TestRemote fork() {
    return site.repositories.fork;
  }

  @Override
  public String open(boolean fromFork, String branch, String base, String title, String text) {
    return String.valueOf(
        site.stepFor(() -> site.newPull(AUTHOR, fromFork, branch, base, title, text)).number);
  }

  @Override
  public String openLabelled(String branch, String title) {
    String number = open(true, branch, "main", title, "");
    label(AUTHOR, number);
    return number;
  }

  @Override
  public long comment(String who, String number, String text) {
    return site.stepFor(() -> site.addNote(site.pull(number), who, text)).id();
  }

  @Override
  public void editComment(String number, long id, String text) {
    site.step(() -> site.editNote(site.pull(number), id, WRITER, text));
  }

  @Override
  public void deleteComment(String number, long id) {
    site.step(() -> site.pull(number).notes.removeIf(it -> it.id() == id));
  }

  @Override
  public Map<Long, String> comments(String number) {
    return read(
        number,
        pull -> {
          var comments = new TreeMap<Long, String>();
          pull.notes.forEach(it -> comments.put(it.id(), it.body()));
          return comments;
        });
  }

  @Override
  public void label(String who, String number) {
    change(number, Kind.LABEL, who, LABEL);
  }

  @Override
  public boolean hasLabel(String number) {
    return read(number, pull -> pull.labels.contains(LABEL));
  }

  @Override
  public void editTitle(String who, String number, String title) {
    change(number, Kind.TITLE, who, title);
  }

  @Override
  public void editDescription(String who, String number, String description) {
    change(number, Kind.DESCRIPTION, who, description);
  }

  @Override
  public void changeBase(String who, String number, String base) {
    change(number, Kind.BASE, who, base);
  }

  @Override
  public void setDraft(String number, boolean draft) {
    change(number, draft ? Kind.DRAFT : Kind.READY, LANDER, "");
  }

  /** Each look gives the background jobs time, as an API call does. */
  @Override
  public String state(String number) {
    site.jobs.tick();
    return read(number, pull -> pull.state);
  }

  @Override
  public String base(String number) {
    return read(number, pull -> pull.base);
  }

  @Override
  public String openIssue(String title) {
    return String.valueOf(site.newIssue());
  }

  @Override
  public boolean isIssueOpen(String number) {
    synchronized (site) {
      return site.issues.get(Long.valueOf(number));
    }
  }

  /** It takes a step's time, so that a test that counts until the site is idle need not wait. */
  @Override
  public int requestCount() {
    return site.stepFor(() -> site.server.log().size());
  }

  @Override
  public void outage(boolean down) {
    site.server.down = down;
  }

  @Override
  public boolean marksRewrittenAsMerged() {
    return false;
  }

  @Override
  public void close() {
    site.close();
  }

  @Override
  public int checksPerPage() {
    return Pages.LARGEST;
  }

  public void change(String number, Kind kind, String who, String value) {
    site.step(() -> site.change(site.pull(number), kind, who, value));
  }

  protected <T> T read(String number, Function<HostedPull, T> reading) {
    synchronized (site) {
      return reading.apply(site.pull(number));
    }
  }
}
