package io.tarmac4j.forge.standin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.GitBackend;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.TestRemote;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.util.FileUtils;

/** A stand-in's repository and its one fork. They share their objects, as on a real forge. */
public final class HostedRepositories {
  /** A branch has moved. {@code old} is empty if it is new, and {@code tip} if it is deleted. */
  public record Push(boolean toFork, String branch, String old, String tip, String pusher) {}

  public final String name;
  public final String forkName;

  /** The repository as people see it, with branches and tags only. */
  public final TestRemote trunk;

  /** The same as Git serves it, with the requests' refs too. */
  public final TestRemote served;

  public final TestRemote fork;
  public volatile boolean forkDeleted;

  private final StandIn site;
  private final Map<Boolean, Map<String, String>> known = new HashMap<>();

  HostedRepositories(StandIn site, Path directory, String name) {
    this.site = site;
    this.name = name;
    this.forkName = PullFixture.AUTHOR + name.substring(name.lastIndexOf('/'));
    trunk = TestRemote.create(directory.resolve("trunk.git"));
    served =
        sharing(directory.resolve("served.git"), "objects", "refs/heads", "refs/tags", "hooks");
    fork = sharing(directory.resolve("fork.git"), "objects");
    fork.set(TestRemote.TRUNK, trunk.tip());
    List.of(false, true).forEach(it -> known.put(it, read(it)));
    trunk.afterPush(branch -> site.step(() -> notice(false, PullFixture.AUTHOR)));
    fork.afterPush(branch -> site.step(() -> notice(true, PullFixture.AUTHOR)));
  }

  /** A branch's tip as the site knows it. */
  public Optional<String> tip(boolean inFork, String branch) {
    synchronized (site) {
      return Optional.ofNullable(known.get(inFork).get(branch));
    }
  }

  /** Tells the site of each branch that has moved since it last looked. */
  public void notice(boolean inFork, String pusher) {
    synchronized (site) {
      Map<String, String> now = read(inFork);
      Map<String, String> before = known.put(inFork, now);
      var branches = new TreeSet<>(before.keySet());
      branches.addAll(now.keySet());
      for (String branch : branches) {
        var push =
            new Push(
                inFork,
                branch,
                before.getOrDefault(branch, ""),
                now.getOrDefault(branch, ""),
                pusher);
        if (!push.old().equals(push.tip())) {
          site.pushed(push);
        }
      }
    }
  }

  public void deleteBranch(String who, String branch) {
    trunk.deleteBranch(branch);
    notice(false, who);
  }

  /** Whether this is the full id of a commit here. */
  public boolean hasCommit(String id) {
    try (var repository = Repositories.open(trunk.path())) {
      return ObjectId.isId(id) && repository.getObjectDatabase().has(ObjectId.fromString(id));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether a commit is in a tip's history. An empty tip has none. */
  public boolean reaches(String tip, String commit) {
    try (var repository = Repositories.open(trunk.path());
        var walk = new RevWalk(repository)) {
      return !tip.isEmpty()
          && !commit.isEmpty()
          && walk.isMergedInto(
              walk.parseCommit(ObjectId.fromString(commit)),
              walk.parseCommit(ObjectId.fromString(tip)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  GitBackend serve(String repository, String service, ApiCall call, byte[] body) {
    String basic = call.header("Authorization").replaceFirst("^Basic ", "");
    String login = new String(Base64.getDecoder().decode(basic), UTF_8);
    boolean toFork = repository.equals(forkName);
    boolean isPush = (service + call.query()).endsWith("receive-pack");
    String user;
    int refusal;
    synchronized (site) {
      user = site.userOfToken(login.substring(login.indexOf(':') + 1));
      boolean exists = toFork ? !forkDeleted : repository.equals(name);
      refusal =
          user.isEmpty() ? 401 : !exists ? 404 : isPush && !site.mayPush(user, toFork) ? 403 : 0;
    }
    if (refusal != 0) {
      return new GitBackend(
          refusal, Map.of("WWW-Authenticate", "Basic realm=\"git\""), new byte[0]);
    }
    Path path = (toFork ? fork : served).path();
    if (!service.endsWith("receive-pack")) {
      return GitBackend.answer(path, call.method(), service, call.query(), call::header, body);
    }
    // Under the lock, so that nobody else is taken for the pusher.
    synchronized (site) {
      var answer =
          GitBackend.answer(path, call.method(), service, call.query(), call::header, body);
      notice(toFork, user);
      return answer;
    }
  }

  private Map<String, String> read(boolean inFork) {
    var branches = new TreeMap<String, String>();
    (inFork ? fork : trunk)
        .refs()
        .forEach(
            (ref, id) -> {
              if (ref.startsWith("refs/heads/")) {
                branches.put(ref.substring("refs/heads/".length()), id);
              }
            });
    return branches;
  }

  private TestRemote sharing(Path directory, String... parts) {
    TestRemote remote = TestRemote.empty(directory);
    try {
      for (String part : parts) {
        FileUtils.delete(
            directory.resolve(part).toFile(), FileUtils.RECURSIVE | FileUtils.SKIP_MISSING);
        Files.createSymbolicLink(
            directory.resolve(part), Files.createDirectories(trunk.path().resolve(part)));
      }
      // Either repository's clean-up would drop the other's objects.
      Files.writeString(
          directory.resolve("config"),
          Files.readString(directory.resolve("config")) + "[receive]\n\tautogc = false\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return remote;
  }
}
