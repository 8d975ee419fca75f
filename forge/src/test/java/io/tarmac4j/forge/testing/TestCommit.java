package io.tarmac4j.forge.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheEditor;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** A commit in the making on a {@link TestRemote}; {@link #push()} finishes it. */
public final class TestCommit {
  /** A second per commit, so that no two are the same and history is in order. */
  private static final AtomicLong CLOCK = new AtomicLong(1_700_000_000);

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Content(FileMode mode, byte[] bytes) {}

  private final TestRemote remote;
  private final String branch;
  private final Map<String, Content> written = new LinkedHashMap<>();
  private final List<String> deleted = new ArrayList<>();
  private final List<String> merged = new ArrayList<>();
  private @Nullable String start;
  private String message;
  private String name = "Ada Lovelace";
  private String email = "ada@example.org";

  TestCommit(TestRemote remote, String branch) {
    this.remote = remote;
    this.branch = branch;
    this.message = "Change " + branch;
  }

  /** Builds on this revision instead; on a branch that exists, that is a force-push. */
  public TestCommit from(String revision) {
    start = revision;
    return this;
  }

  /** Adds a parent, but none of its files. */
  public TestCommit merging(String revision) {
    merged.add(revision);
    return this;
  }

  public TestCommit file(String path, String text) {
    return file(path, text.getBytes(UTF_8));
  }

  public TestCommit file(String path, byte[] bytes) {
    return put(path, FileMode.REGULAR_FILE, bytes);
  }

  public TestCommit executable(String path, String text) {
    return put(path, FileMode.EXECUTABLE_FILE, text.getBytes(UTF_8));
  }

  public TestCommit symlink(String path, String target) {
    return put(path, FileMode.SYMLINK, target.getBytes(UTF_8));
  }

  public TestCommit submodule(String path, String commit) {
    return put(path, FileMode.GITLINK, commit.getBytes(UTF_8));
  }

  /** Deletes a file or a whole directory. */
  public TestCommit delete(String path) {
    deleted.add(path);
    return this;
  }

  public TestCommit message(String text) {
    message = text;
    return this;
  }

  /** The author and committer; by default Ada Lovelace, ada@example.org. */
  public TestCommit by(String name, String email) {
    this.name = name;
    this.email = email;
    return this;
  }

  /** Moves the branch to the commit, past any hook, and returns the commit's id. */
  public String push() {
    return remote.with(
        repository -> {
          for (int attempt = 1; ; attempt++) {
            var tip = repository.exactRef(TestRemote.ref(branch));
            var base = tip != null ? tip : repository.exactRef(TestRemote.ref(TestRemote.TRUNK));
            ObjectId parent = base == null ? null : base.getObjectId();
            ObjectId commit =
                write(repository, start == null ? parent : TestRemote.resolve(repository, start));
            var update = repository.updateRef(TestRemote.ref(branch));
            update.setExpectedOldObjectId(tip == null ? ObjectId.zeroId() : tip.getObjectId());
            update.setNewObjectId(commit);
            var result = update.forceUpdate();
            // The bot may be pushing too, and what it landed must not be overwritten.
            if (result != RefUpdate.Result.LOCK_FAILURE || attempt == 200) {
              TestRemote.succeeded(result);
              remote.pushed(branch);
              return commit.name();
            }
          }
        });
  }

  private TestCommit put(String path, FileMode mode, byte[] bytes) {
    written.put(path, new Content(mode, bytes));
    return this;
  }

  private ObjectId write(Repository repository, @Nullable ObjectId parent) throws IOException {
    try (var inserter = repository.newObjectInserter();
        var reader = repository.newObjectReader()) {
      var commit = new CommitBuilder();
      var index = DirCache.newInCore();
      if (parent != null) {
        commit.addParentId(parent);
        index = DirCache.read(reader, repository.parseCommit(parent).getTree());
      }
      for (String other : merged) {
        commit.addParentId(TestRemote.resolve(repository, other));
      }
      edit(index, inserter);
      var time = Instant.ofEpochSecond(CLOCK.incrementAndGet());
      commit.setAuthor(new PersonIdent(name, email, time, ZoneOffset.UTC));
      commit.setCommitter(commit.getAuthor());
      commit.setMessage(message.endsWith("\n") ? message : message + "\n");
      commit.setTreeId(index.writeTree(inserter));
      ObjectId id = inserter.insert(commit);
      inserter.flush();
      return id;
    }
  }

  private void edit(DirCache index, ObjectInserter inserter) throws IOException {
    for (String path : deleted) {
      var editor = index.editor();
      editor.add(
          index.findEntry(path) >= 0
              ? new DirCacheEditor.DeletePath(path)
              : new DirCacheEditor.DeleteTree(path));
      editor.finish();
    }
    var editor = index.editor();
    for (var file : written.entrySet()) {
      Content content = file.getValue();
      ObjectId id =
          content.mode().equals(FileMode.TYPE_GITLINK)
              ? ObjectId.fromString(content.bytes(), 0)
              : inserter.insert(Constants.OBJ_BLOB, content.bytes());
      editor.add(
          new DirCacheEditor.PathEdit(file.getKey()) {
            @Override
            public void apply(DirCacheEntry entry) {
              entry.setFileMode(content.mode());
              entry.setObjectId(id);
            }
          });
    }
    editor.finish();
  }
}
