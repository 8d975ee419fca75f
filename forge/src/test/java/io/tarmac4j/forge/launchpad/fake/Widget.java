package io.tarmac4j.forge.launchpad.fake;

import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import java.io.IOException;
import java.nio.file.Path;

/**
 * The usual scene: the project lp:widget, whose trunk belongs to the team ~devs (Bo and the bot),
 * and Ada's fork of it. The bot's credentials lie where {@link #dirs} says.
 */
public final class Widget implements AutoCloseable {
  public final FakeLaunchpad launchpad = new FakeLaunchpad();
  public final FakePerson ada = launchpad.person("ada");
  public final FakePerson bo = launchpad.person("bo");
  public final FakePerson devs = launchpad.team("devs").add(bo, launchpad.bot());
  public final FakeProject project = launchpad.project("widget");
  public final TestRemote trunkGit;
  public final TestRemote forkGit;
  public final FakeRepository trunk;
  public final FakeRepository fork;
  public final Dirs dirs;

  public Widget(Path directory) throws IOException {
    trunkGit = TestRemote.create(directory.resolve("widget.git"));
    forkGit = trunkGit.fork(directory.resolve("widget-ada.git"));
    trunk = project.repository(devs, trunkGit.path());
    fork = project.repository(ada, forkGit.path());
    dirs = Dirs.under(directory);
    launchpad.writeCredentials(dirs.credentials());
  }

  /** Ada commits a new file to a branch of her fork, and proposes it. */
  public FakeProposal propose(String branch) {
    forkGit.commit(branch).file(branch + ".txt", branch).message("Work on " + branch).push();
    return fork.propose(branch, trunk, ada).message("Land " + branch);
  }

  /** A configuration that leads to the stand-in, with these sections. */
  public Config config(String sections) {
    return Config.parse("[Tarmac]\n" + launchpad.settings() + sections, dirs);
  }

  @Override
  public void close() {
    launchpad.close();
  }
}
