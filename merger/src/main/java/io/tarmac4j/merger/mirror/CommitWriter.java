package io.tarmac4j.merger.mirror;

import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Person;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** Writes commits into a mirror, and signs them if there is a key. */
public record CommitWriter(Repository repository, Person committer, @Nullable SigningKey key) {

  public ObjectId write(ObjectId tree, List<ObjectId> parents, PersonIdent author, String message)
      throws IOException {
    var bot = new PersonIdent(committer.name(), Objects.requireNonNullElse(committer.email(), ""));
    var commit = new CommitBuilder();
    commit.setTreeId(tree);
    commit.setParentIds(parents);
    commit.setAuthor(author);
    commit.setCommitter(bot);
    commit.setMessage(message);
    if (key != null) {
      commit.setGpgSignature(key.sign(commit.build()));
    }
    try (var inserter = repository.newObjectInserter()) {
      ObjectId id = inserter.insert(commit);
      inserter.flush();
      return id;
    }
  }
}
