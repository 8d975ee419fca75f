package io.tarmac4j.forge.testing;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs the {@link ForgeContract} on a pull-request forge. */
public final class PullForgeFixture implements ForgeFixture {
  private final PullFixture site;
  private final Forge forge;
  private final Map<String, String> branches = new HashMap<>();

  public PullForgeFixture(PullFixture site, Path directory) {
    this.site = site;
    this.forge = open(site, "", directory);
  }

  /** The forge as a bot has it whose section has these further lines, and whose files are here. */
  public static Forge open(PullFixture site, String keys, Path directory) {
    Config config = Config.parse(site.section() + keys, Dirs.under(directory));
    Target target = config.target(site.target());
    return ForgeProvider.of(target).open(config, target);
  }

  @Override
  public Forge forge() {
    return forge;
  }

  @Override
  public TestRemote trunk() {
    return site.trunk();
  }

  @Override
  public String propose(String branch, String message, @Nullable String prerequisite) {
    String[] parts = (message + "\n\n").split("\n\n", 2);
    String base = Objects.requireNonNullElse(prerequisite, "main");
    String id = site.open(false, branch, base, parts[0], parts[1].strip());
    branches.put(id, branch);
    return id;
  }

  @Override
  public String commitMessage(String id, String text) {
    return text.replaceFirst("(?m)$", " (" + site.reference(id) + ")");
  }

  @Override
  public boolean allowsNoMessage() {
    return false;
  }

  @Override
  public void approve(String id) {
    site.comment(PullFixture.LANDER, id, "!land " + site.trunk().tip(branches.get(id)));
    forge.poll();
  }

  @Override
  public void withdraw(String id) {
    site.comment(PullFixture.LANDER, id, "!cancel");
  }

  @Override
  public void vote(String id, Person reviewer, Vote.Kind kind) {
    site.review(reviewer.nick(), id, kind == Vote.Kind.APPROVE);
  }

  @Override
  public Vote.Kind recorded(Vote.Kind kind) {
    return kind == Vote.Kind.APPROVE ? kind : Vote.Kind.DISAPPROVE;
  }

  @Override
  public String contributor(Person person) {
    return person.nick();
  }

  @Override
  public void outage(boolean down) {
    site.outage(down);
  }

  @Override
  public void close() {
    site.close();
  }
}
