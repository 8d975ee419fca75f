package io.tarmac4j.merger.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Person;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** Writes commits into a mirror, and signs them if there is a key. */
public record CommitWriter(Repository repository, Person committer, @Nullable SigningKey key) {

  public ObjectId write(ObjectId tree, List<ObjectId> parents, PersonIdent author, String message)
      throws IOException {
    return write(tree, parents, author, message, null);
  }

  /** Writes a commit that records which approval it uses up, if one is given. */
  public ObjectId write(
      ObjectId tree,
      List<ObjectId> parents,
      PersonIdent author,
      String message,
      @Nullable Change approval)
      throws IOException {
    var bot = new PersonIdent(committer.name(), Objects.requireNonNullElse(committer.email(), ""));
    var commit = new CommitBuilder();
    commit.setTreeId(tree);
    commit.setParentIds(parents);
    commit.setAuthor(author);
    commit.setCommitter(bot);
    commit.setMessage(message);
    String text = new String(commit.build(), UTF_8);
    if (approval != null) {
      text = withHeader(text, CommitSummary.header(tree, approval));
    }
    if (key != null) {
      text = withHeader(text, "gpgsig " + key.sign(text.getBytes(UTF_8)).toExternalString());
    }
    try (var inserter = repository.newObjectInserter()) {
      ObjectId id = inserter.insert(Constants.OBJ_COMMIT, text.getBytes(UTF_8));
      inserter.flush();
      return id;
    }
  }

  private static String withHeader(String commit, String header) {
    int end = commit.indexOf("\n\n") + 1;
    String folded = header.lines().collect(Collectors.joining("\n "));
    return commit.substring(0, end) + folded + "\n" + commit.substring(end);
  }
}
