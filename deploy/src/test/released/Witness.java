import io.tarmac4j.model.Change;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.Plugin;
import io.tarmac4j.model.plugin.PostCommit;
import io.tarmac4j.model.plugin.PostMerge;
import io.tarmac4j.model.plugin.PreCommit;
import io.tarmac4j.model.plugin.PreMerge;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Uses the whole plugin API, and writes a line for each hook to the file that the key witness_log
 * names. It rejects a tree that has forbidden.txt.
 */
public class Witness implements Plugin {
  @Override
  public String name() {
    return "witness";
  }

  @Override
  public Decision preMerge(PreMerge build) throws IOException {
    useTarget(build.target());
    useValues(build.target());
    for (Proposal proposal : new PreMerge(build.target(), build.proposals()).proposals()) {
      require(copy(proposal).standsAt(copy(proposal.change())));
      log(build.target(), Hook.PRE_MERGE, proposal.id(), proposal.message(true).orElseThrow());
    }
    return Decision.pass();
  }

  @Override
  public Decision preCommit(PreCommit given) throws IOException {
    var merge = new PreCommit(given.target(), copy(given.proposal()), given.commit(), given.tree());
    log(merge.target(), Hook.PRE_COMMIT, merge.proposal().id(), merge.proposal().status());
    return Files.exists(merge.tree().resolve("forbidden.txt"))
        ? Decision.reject("forbidden.txt is there", "Please remove forbidden.txt.")
        : new Decision.Pass();
  }

  @Override
  public void postCommit(PostCommit given) throws IOException {
    var landed = new PostCommit(given.target(), copy(given.proposal()), copy(given.landing()));
    Landing landing = landed.landing();
    String id = landed.proposal().id();
    log(landed.target(), Hook.POST_COMMIT, id, landing.commit() + " " + landing.files());
  }

  @Override
  public void postMerge(PostMerge given) throws IOException {
    var drained = new PostMerge(given.target(), given.landed());
    log(drained.target(), Hook.POST_MERGE, "landed", drained.landed());
  }

  private static void useTarget(Target target) {
    require(target.forge().equals("git") && target.repository().equals("gadget"));
    require(target.name().equals("git:gadget:" + target.branch().orElseThrow()));
    require(target.fileName().startsWith("git-gadget-"));
    require(target.find(Keys.URL).isPresent() && target.find(Keys.GIT_TOKEN).isEmpty());
    require(target.get(Keys.VERIFY_COMMAND_TIMEOUT).toHours() == 1);
    require(target.get(Keys.REJECTED_BRANCH_STATUS) == Status.NEEDS_REVIEW);
    require(target.get(Keys.MERGE_METHOD) == MergeMethod.MERGE);
    require(target.with(Keys.VERIFY_RETRIES, 3).get(Keys.VERIFY_RETRIES) == 3);
    byte[] file = "[Tarmac]\nsetup_command = make\n".getBytes(StandardCharsets.UTF_8);
    Target inTree = target.withInTree(file, warning -> require(false));
    require(inTree.find(Keys.SETUP_COMMAND).equals(Optional.of("make")));
  }

  private static void useValues(Target target) {
    var key = new Key<>("colour", Key.Scope.TARGET, (text, base) -> text + "!", "red");
    require(key.name().equals("colour") && key.scope() == Key.Scope.TARGET && !key.isSecret());
    require(key.type().read(key.fallback(), Path.of(".")).equals("red!"));
    require(Keys.GIT_TOKEN.isSecret() && Keys.all().contains(Keys.VERIFY_COMMAND));
    var ada = new Person("ada", "Ada", "ada@example.org");
    require(Person.parse("Ada <ada@example.org>").equals(ada));
    require(Person.of("Ada", "ada@example.org").equals(ada));
    require(Status.parse("work in progress").isOpen() && !Status.valueOf("MERGED").isOpen());
    require(Decision.skip("later") instanceof Decision.Skip skip && skip.reason().equals("later"));
    var reject = new Decision.Reject("summary", "comment");
    require(Decision.reject(reject.summary(), reject.comment()).equals(reject));
    var change = new Change("1", null, null, Instant.EPOCH);
    require(
        change.sameApproval(copy(change)) && new PreMerge(target, List.of()).target() == target);
  }

  private static Proposal copy(Proposal proposal) {
    Proposal.Approval approval = proposal.approval();
    return new Proposal(
        proposal.id(),
        proposal.url(),
        proposal.status(),
        new Proposal.Source(proposal.source().repository(), proposal.source().branch()),
        proposal.prerequisite(),
        proposal.commitMessage(),
        proposal.description(),
        proposal.proposer(),
        new Proposal.Approval(approval.revision(), approval.time(), approval.reviewer()),
        proposal.isPrivate(),
        proposal.mergedRevision());
  }

  private static Change copy(Change change) {
    return new Change(change.proposal(), change.url(), change.revision(), change.approvedAt());
  }

  private static Landing copy(Landing landing) {
    Person author = landing.author();
    return new Landing(
        copy(landing.change()),
        landing.commit(),
        landing.byBot(),
        landing.branch(),
        new Person(author.nick(), author.name(), author.email()),
        landing.message(),
        landing.files(),
        landing.fileCount(),
        landing.directoryCount(),
        landing.bugs());
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalStateException("the plugin API behaves differently");
    }
  }

  private static synchronized void log(Target target, Hook hook, String subject, Object detail)
      throws IOException {
    Files.writeString(
        Path.of(target.pluginKeys().get("witness_log")),
        hook + " " + target.name() + " " + subject + " " + detail + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }
}
