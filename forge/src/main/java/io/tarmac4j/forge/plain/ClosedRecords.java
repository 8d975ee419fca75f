package io.tarmac4j.forge.plain;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.eclipse.jgit.lib.Constants.OBJECT_ID_LENGTH;

import io.tarmac4j.forge.git.Repositories;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * The commits of records that are known not to be open, kept in a file so that no later run reads
 * them again. A commit never changes, so an old or damaged file only costs time.
 */
final class ClosedRecords {
  private final Path file;
  private @Nullable Set<ObjectId> known;

  ClosedRecords(Path file) {
    this.file = file;
  }

  /** A new set of those commits that are known to be closed. */
  synchronized Set<ObjectId> among(Collection<ObjectId> commits) {
    if (known == null) {
      known = load();
    }
    var closed = new HashSet<>(commits);
    closed.retainAll(known);
    return closed;
  }

  synchronized void set(Set<ObjectId> commits) throws IOException {
    if (!commits.equals(known)) {
      var bytes = new ByteArrayOutputStream();
      for (ObjectId commit : commits) {
        commit.copyRawTo(bytes);
      }
      Files.move(Files.write(Repositories.aside(file), bytes.toByteArray()), file, ATOMIC_MOVE);
      known = commits;
    }
  }

  private Set<ObjectId> load() {
    var commits = new HashSet<ObjectId>();
    try {
      byte[] bytes = Files.readAllBytes(file);
      for (int offset = 0; offset + OBJECT_ID_LENGTH <= bytes.length; offset += OBJECT_ID_LENGTH) {
        commits.add(ObjectId.fromRaw(bytes, offset));
      }
    } catch (IOException ignored) {
      // There is no file yet, so every record is read.
    }
    return commits;
  }
}
