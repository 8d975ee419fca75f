package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestRemote;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemoteTagTest {
  /** An SSH server that does not pass on GIT_PROTOCOL speaks protocol 0. */
  @ParameterizedTest
  @ValueSource(strings = {"0", "2"})
  void readsTheTraceOfEitherProtocol(String protocol, @TempDir Path temp) throws IOException {
    TestRemote origin = TestRemote.create(temp.resolve("origin.git"));
    origin.git().text("tag", "-m", "First", "v1");
    origin.set("refs/tags/light", "main");
    Path trace = temp.resolve("trace");
    TestRemote.empty(temp.resolve("mirror.git"))
        .git()
        .config("protocol.version", protocol)
        .env("GIT_TRACE_PACKET", trace.toString())
        .text("fetch", origin.url(), "refs/heads/main");

    ObjectId tip = ObjectId.fromString(origin.tip());
    assertThat(RemoteTag.inTrace(Files.readString(trace, ISO_8859_1)))
        .isEqualTo(
            Map.of(
                "refs/tags/light",
                new RemoteTag(tip, tip),
                "refs/tags/v1",
                new RemoteTag(ObjectId.fromString(origin.tip("refs/tags/v1")), tip)));
  }
}
