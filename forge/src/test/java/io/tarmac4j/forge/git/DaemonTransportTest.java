package io.tarmac4j.forge.git;

import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;

class DaemonTransportTest extends TransportContract {
  private Process daemon;

  @Override
  Remote serve(TestRemote repository) throws IOException {
    int port = Programs.freePort();
    var log = temp.resolve("daemon.log");
    daemon =
        new ProcessBuilder(
                "git",
                "daemon",
                "--verbose",
                "--listen=127.0.0.1",
                "--port=" + port,
                "--export-all",
                "--enable=receive-pack",
                "--base-path=" + temp)
            .redirectError(log.toFile())
            .start();
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(60))
        .until(() -> Files.readString(log).contains("Ready to rumble"));
    return Remote.at("git://127.0.0.1:" + port + "/" + repository.path().getFileName());
  }

  @AfterEach
  void stop() {
    daemon.descendants().forEach(ProcessHandle::destroy);
    daemon.destroy();
  }
}
