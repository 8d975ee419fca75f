package io.tarmac4j.deploy.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** One way to reach a repository, for plain git and for Tarmac4J. */
interface RemoteAccess extends AutoCloseable {
  /** What a server counted; 0 where it cannot tell. */
  record Traffic(int connections, int requests) {}

  /** Serves a repository to the programs that run in a shell. */
  interface Factory {
    RemoteAccess open(Shell shell, Path repository) throws Exception;
  }

  /** The URL for plain git, with its login. */
  String gitUrl();

  /** The target's lines in tarmac.conf. */
  List<String> keys();

  /** The traffic since the last call. */
  default Traffic takeTraffic() throws IOException {
    return new Traffic(0, 0);
  }

  @Override
  default void close() {}

  /** No server: the repository is used where it lies. */
  record ByPath(String gitUrl) implements RemoteAccess {
    @Override
    public List<String> keys() {
      return List.of("url = " + gitUrl);
    }
  }
}
