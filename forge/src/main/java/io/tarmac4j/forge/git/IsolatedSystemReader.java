package io.tarmac4j.forge.git;

import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;

/**
 * Hides this machine's Git configuration from JGit. By default JGit runs git to find the system's
 * configuration, spends seconds timing each file system, and writes the result under the user's
 * home.
 */
final class IsolatedSystemReader extends SystemReader.Delegate {
  IsolatedSystemReader(SystemReader system) {
    super(system);
  }

  @Override
  public @Nullable String getenv(String name) {
    return name.startsWith("GIT_") ? null : super.getenv(name);
  }

  /** Only reflogs use the host name, and looking it up can wait on DNS. */
  @Override
  public String getHostname() {
    return "localhost";
  }

  @Override
  public FileBasedConfig openSystemConfig(Config parent, FS fs) {
    return new EmptyConfig(parent, fs);
  }

  @Override
  public FileBasedConfig openUserConfig(Config parent, FS fs) {
    return new EmptyConfig(parent, fs);
  }

  @Override
  public FileBasedConfig openJGitConfig(Config parent, FS fs) {
    return new EmptyConfig(parent, fs);
  }

  private static final class EmptyConfig extends FileBasedConfig {
    EmptyConfig(Config parent, FS fs) {
      super(parent, null, fs);
    }

    /** Assumes the coarsest timestamps: the only cost is reading a fresh file again. */
    @Override
    public @Nullable String getString(String section, @Nullable String subsection, String name) {
      if (section.equals("filesystem")) {
        return name.equals("timestampResolution") ? "2 seconds" : "10 milliseconds";
      }
      return super.getString(section, subsection, name);
    }

    @Override
    public void load() {}

    @Override
    public void save() {}

    @Override
    public boolean isOutdated() {
      return false;
    }

    @Override
    public String toString() {
      return "no configuration";
    }
  }
}
