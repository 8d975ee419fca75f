package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.ForgeException.permanent;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.Person;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Objects;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.TreeFormatter;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.jspecify.annotations.Nullable;

/** A record in Git: a commit whose tree holds one JSON file, and whose parent is the last state. */
final class RecordCommits {
  private static final String FILE = "proposal.json";
  private static final int MOST_BYTES = 16 << 20;

  private static final int MOST_REWRITES = 50;

  private RecordCommits() {}

  /**
   * Reads the record at a commit.
   *
   * @throws MalformedException if what was stored is not a record that this release knows
   * @throws IOException if the repository is damaged
   */
  static ProposalRecord read(ObjectReader reader, ObjectId id) throws IOException {
    return read(reader, id, MOST_REWRITES);
  }

  /**
   * The first release drops the fields that it does not know, so they are taken from the parent.
   */
  private static ProposalRecord read(ObjectReader reader, ObjectId id, int rewrites)
      throws IOException {
    ProposalRecord record = readAlone(reader, id);
    if (rewrites == 0 || record.seen() != null || !record.status().isOpen()) {
      return record;
    }
    RevCommit commit = RevCommit.parse(reader.open(id).getCachedBytes());
    if (commit.getParentCount() == 0) {
      return record;
    }
    try {
      String voter =
          commit.getShortMessage().startsWith("Vote ")
              ? commit.getAuthorIdent().getEmailAddress()
              : "";
      return record.completedFrom(read(reader, commit.getParent(0), rewrites - 1), voter);
    } catch (MalformedException | MissingObjectException unusableParent) {
      return record;
    }
  }

  private static ProposalRecord readAlone(ObjectReader reader, ObjectId id) throws IOException {
    var commit = reader.open(id);
    if (commit.getType() != Constants.OBJ_COMMIT || commit.isLarge()) {
      throw new MalformedException("it is not a commit");
    }
    ObjectId tree = RevCommit.parse(commit.getCachedBytes()).getTree().copy();
    try (var file = TreeWalk.forPath(reader, FILE, tree)) {
      if (file == null || file.getFileMode(0).getObjectType() != Constants.OBJ_BLOB) {
        throw new MalformedException("it has no " + FILE);
      }
      var json = reader.open(file.getObjectId(0));
      if (json.getSize() > MOST_BYTES) {
        throw new MalformedException("it is larger than 16 MiB");
      }
      return Json.read(new String(json.getCachedBytes(MOST_BYTES), UTF_8), ProposalRecord.class);
    }
  }

  static ObjectId write(
      Repository repository,
      ProposalRecord record,
      @Nullable ObjectId parent,
      Person author,
      String action)
      throws IOException {
    byte[] json = (Json.write(record) + "\n").getBytes(UTF_8);
    if (json.length > MOST_BYTES) {
      throw permanent("The proposal " + record.branch() + " would be larger than 16 MiB.");
    }
    try (var inserter = repository.newObjectInserter()) {
      var tree = new TreeFormatter();
      tree.append(FILE, FileMode.REGULAR_FILE, inserter.insert(Constants.OBJ_BLOB, json));
      var commit = new CommitBuilder();
      commit.setTreeId(inserter.insert(tree));
      if (parent != null) {
        commit.setParentId(parent);
      }
      String email = Objects.requireNonNullElse(author.email(), author.nick());
      commit.setAuthor(new PersonIdent(author.name(), email, Instant.now(), ZoneOffset.UTC));
      commit.setCommitter(commit.getAuthor());
      commit.setMessage(action + " " + record.branch() + "\n");
      ObjectId id = inserter.insert(commit);
      inserter.flush();
      return id;
    }
  }
}
