package io.tarmac4j.router.ci;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.model.config.Config;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.jgit.lib.ObjectId;

/** Lists and deletes a remote's branches. That needs no mirror, only an empty repository. */
public final class RemoteBranches {
  private final Path empty;

  public RemoteBranches(Config config) {
    this.empty = config.dirs().cache().resolve("staging-1.git");
  }

  public Optional<String> tip(Branch branch) {
    return with(git -> git.tip(branch)).map(ObjectId::name);
  }

  Map<String, ObjectId> all(Remote remote) {
    return with(git -> git.list(remote, List.of("refs/heads/")));
  }

  void delete(Remote remote, Collection<String> refs) {
    try {
      with(git -> git.delete(remote, refs));
    } catch (ForgeException e) {
      // Another router may have deleted them at the same moment.
      if (refs.stream().anyMatch(all(remote)::containsKey)) {
        throw e;
      }
    }
  }

  private <T> T with(Function<GitTransport, T> call) {
    try (var local = Repositories.openOrCreate(empty)) {
      return call.apply(new GitTransport(local));
    } catch (IOException e) {
      throw new ForgeException(ForgeException.Kind.TRANSIENT, "Cannot use " + empty, e);
    }
  }
}
