package io.tarmac4j.deploy.benchmark;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.forge.git.TestSshd;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A repository behind OpenSSH's server on a loopback port, which counts logins. */
final class SshAccess implements RemoteAccess {
  private final TestSshd server;
  private final Path log;
  private final String url;
  private int counted;

  SshAccess(Shell shell, Path repository) throws Exception {
    Path directory = Files.createDirectory(shell.home().resolve("sshd"));
    server = new TestSshd(Programs.require("sshd"), directory);
    log = directory.resolve("sshd.log");
    url = server.url(TestRemote.empty(repository));
    Path known = Bot.write(shell.home().resolve(".ssh/known_hosts"), server.knownAs("host"));
    String ssh =
        "ssh -Fnone -oBatchMode=yes -oIdentitiesOnly=yes -oUserKnownHostsFile='%s' -i '%s'";
    shell.git(
        shell.home(), "config", "--global", "core.sshCommand", ssh.formatted(known, server.key()));
  }

  @Override
  public String gitUrl() {
    return url;
  }

  @Override
  public List<String> keys() {
    return List.of("url = " + url, "ssh_key = " + server.key());
  }

  @Override
  public Traffic takeTraffic() throws IOException {
    int before = counted;
    counted =
        (int) Files.readAllLines(log).stream().filter(it -> it.startsWith("Accepted")).count();
    return new Traffic(counted - before, 0);
  }

  @Override
  public void close() {
    server.close();
  }
}
