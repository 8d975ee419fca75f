package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.ForgeContract;
import io.tarmac4j.forge.testing.ForgeFixture;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import java.nio.file.Path;
import org.junit.jupiter.api.Nested;

class PlainGitForgeContractTest {
  @Nested
  class OnAPath extends ForgeContract {
    @Override
    protected ForgeFixture open(Path directory) {
      return new Fixture(directory, false);
    }
  }

  @Nested
  class OverHttp extends ForgeContract {
    @Override
    protected ForgeFixture open(Path directory) {
      return new Fixture(directory, true);
    }
  }

  private static final class Fixture implements ForgeFixture {
    private final GitHttpServer server = GitHttpServer.start();
    private final TestForge people;
    private final Forge forge;
    private final boolean http;

    Fixture(Path directory, boolean http) {
      this.http = http;
      people = TestForge.create(directory);
      String url = server.serve("gadget.git", people.remote());
      server.requireLogin(url, "bot", "s3cret");
      String section = "[git:gadget]\nurl = " + url + "\ngit_user = bot\ngit_token = s3cret\n";
      var config = Config.parse(http ? section : people.section(), Dirs.under(directory));
      forge = new Forges(config).of(config.target(TestForge.TARGET));
    }

    @Override
    public Forge forge() {
      return forge;
    }

    @Override
    public TestRemote trunk() {
      return people.remote();
    }

    @Override
    public String propose(String branch, String message, String prerequisite) {
      var reviewing = people.forge().reviewCommands().orElseThrow();
      return reviewing.propose(branch, message, prerequisite, false, TestForge.ADA).id();
    }

    @Override
    public void approve(String id) {
      people.proposal(id).approve();
    }

    @Override
    public void withdraw(String id) {
      people.proposal(id).withdraw();
    }

    @Override
    public void vote(String id, Person reviewer, Vote.Kind kind) {
      people.proposal(id).vote(reviewer.name(), kind);
    }

    @Override
    public String contributor(Person person) {
      return person.email();
    }

    @Override
    public void outage(boolean down) {
      var here = trunk().path().toFile();
      var away = trunk().path().resolveSibling("away").toFile();
      if (http) {
        server.unavailable(down);
      } else if (!(down ? here.renameTo(away) : away.renameTo(here))) {
        throw new IllegalStateException("Cannot move " + here);
      }
    }

    @Override
    public void close() {
      server.close();
    }
  }
}
