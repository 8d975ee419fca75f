package io.tarmac4j.merger.mirror;

import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Person;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** Writes commits into a mirror, and signs those that may land if there is a key. */
public record CommitWriter(Repository repository, Person committer, @Nullable SigningKey key) {
  /** Writes a commit that may land. */
  public ObjectId write(ObjectId tree, List<ObjectId> parents, PersonIdent author, String message)
      throws IOException {
    var bot = new PersonIdent(committer.name(), Objects.requireNonNullElse(committer.email(), ""));
    CommitBuilder commit = builder(tree, parents, author, bot, message);
    if (key != null) {
      commit.setGpgSignature(key.sign(repository, commit.build()));
    }
    return insert(repository, commit);
  }

  /** Writes a commit that only tells git what to take as the base of a merge. It never lands. */
  static ObjectId scaffold(Repository repository, ObjectId tree, List<ObjectId> parents, String as)
      throws IOException {
    // Walks go by date, so it must be no older than its parents.
    var now = new PersonIdent("Tarmac", "tarmac@localhost", Instant.now(), ZoneOffset.UTC);
    return insert(repository, builder(tree, parents, now, now, as));
  }

  private static CommitBuilder builder(
      ObjectId tree, List<ObjectId> parents, PersonIdent author, PersonIdent by, String message) {
    var commit = new CommitBuilder();
    commit.setTreeId(tree);
    commit.setParentIds(parents);
    commit.setAuthor(author);
    commit.setCommitter(by);
    commit.setMessage(message);
    return commit;
  }

  private static ObjectId insert(Repository repository, CommitBuilder commit) throws IOException {
    try (var inserter = repository.newObjectInserter()) {
      ObjectId id = inserter.insert(commit);
      inserter.flush();
      return id;
    }
  }
}
