package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.launchpad.fake.FakePerson;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.forge.launchpad.fake.Faults;
import io.tarmac4j.forge.launchpad.fake.Widget;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.forge.testing.ForgeContract;
import io.tarmac4j.forge.testing.ForgeFixture;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Vote;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;

class LaunchpadContractTest extends ForgeContract {
  @Override
  protected ForgeFixture open(Path directory) throws IOException {
    return new Users(new Widget(directory));
  }

  private static final class Users implements ForgeFixture {
    private final Widget widget;
    private final Forge forge;
    private final FakePerson grace;
    private final Map<String, FakeProposal> proposals = new HashMap<>();

    Users(Widget widget) {
      this.widget = widget;
      var hasty = new RetrySchedule(2, Duration.ZERO, Duration.ofMinutes(1));
      var service = new WebService(widget.launchpad.apiRoot(), widget.dirs.credentials(), hasty);
      var target = widget.config("[lp:widget]").target("lp:widget");
      forge = new LaunchpadForge(service, target, widget.dirs.cache(), InstantSource.system());
      grace = reviewer(TestForge.GRACE);
      widget.ada.called(TestForge.ADA.name());
      widget.launchpad.pageSize(2);
    }

    private FakePerson reviewer(Person person) {
      FakePerson account = widget.launchpad.person(person.nick()).called(person.name());
      widget.devs.add(account);
      return account;
    }

    @Override
    public Forge forge() {
      return forge;
    }

    @Override
    public TestRemote trunk() {
      return widget.trunkGit;
    }

    @Override
    public TestRemote sources() {
      return widget.forkGit;
    }

    @Override
    public String propose(String branch, String message, String prerequisite) {
      FakeProposal proposal =
          widget.fork.propose(branch, widget.trunk, widget.ada).message(message);
      if (prerequisite != null) {
        proposal.after(widget.fork, prerequisite);
      }
      proposals.put(OnLaunchpad.id(proposal), proposal);
      return OnLaunchpad.id(proposal);
    }

    @Override
    public void approve(String id) {
      proposals.get(id).approve(grace);
    }

    @Override
    public void withdraw(String id) {
      proposals.get(id).setStatus(grace, "Needs review", null);
    }

    @Override
    public void vote(String id, Person reviewer, Vote.Kind kind) {
      proposals.get(id).vote(reviewer(reviewer), kind.toString());
    }

    @Override
    public String contributor(Person person) {
      return person.nick();
    }

    @Override
    public void outage(boolean down) {
      widget.launchpad.faults().clear();
      widget.launchpad.faults().fail(503, down ? Faults.ALWAYS : 0, any -> true);
    }

    @Override
    public void close() {
      widget.close();
    }
  }
}
