package io.tarmac4j.notifier.reactions;

import static io.tarmac4j.notifier.testing.Events.landed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.testing.Events;
import java.io.IOException;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class CiaReactionTest {
  private record Call(String path, String body) {}

  private final List<Call> calls = new CopyOnWriteArrayList<>();
  private HttpServer hub;
  private volatile int status = 200;
  private volatile String answer = "<methodResponse><params/></methodResponse>";

  @BeforeEach
  void startHub() throws IOException {
    hub = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hub.createContext(
        "/",
        http -> {
          String body = new String(http.getRequestBody().readAllBytes(), UTF_8);
          calls.add(new Call(http.getRequestURI().getPath(), body));
          http.sendResponseHeaders(status, 0);
          http.getResponseBody().write(answer.getBytes(UTF_8));
          http.close();
        });
    hub.start();
  }

  @AfterEach
  void stopHub() {
    hub.stop(0);
  }

  @Test
  void deliversTheCommitWithItsTextIntact() throws Exception {
    react("", landed("</log> & ]]> 日本語 😀\001\nmore", "a<b.c", "d.c"));

    assertThat(calls).extracting(Call::path).containsExactly("/RPC2");
    assertThat(at(calls.get(0).body(), "/methodCall/methodName")).isEqualTo("hub.deliver");
    String message = at(calls.get(0).body(), "/methodCall/params/param/value/string");
    assertThat(at(message, "/message/generator/name")).isEqualTo("Tarmac4J");
    assertThat(at(message, "concat(//project, ' ', //module, ' ', //branch)"))
        .isEqualTo("Widgets widget main");
    assertThat(at(message, "/message/body/commit/revision")).isEqualTo(Events.COMMIT);
    assertThat(at(message, "/message/body/commit/author")).isEqualTo("Ada");
    assertThat(at(message, "/message/body/commit/log")).isEqualTo("</log> & ]]> 日本語 😀\nmore");
    assertThat(at(message, "/message/body/commit/files/file[1]")).isEqualTo("a<b.c");
  }

  @Test
  void keepsAPathThatIsGivenAndPrivateProposalsToItself() throws IOException {
    react("/hub", landed("Secret", "a").about(Events.CHANGE, true));
    react("/hub", landed("Public", "a"));

    assertThat(calls).extracting(Call::path).containsExactly("/hub");
  }

  @Test
  void aBusyHubIsAnOutageAndAFaultIsFinal() {
    status = 503;
    assertThatThrownBy(() -> react("", landed("Fix", "a"))).isInstanceOf(IOException.class);

    status = 200;
    answer = "<methodResponse><fault><value>no such project</value></fault></methodResponse>";
    assertThatThrownBy(() -> react("", landed("Fix", "a")))
        .isInstanceOf(ForgeException.class)
        .hasMessage("cia_server refused: no such project");
  }

  private void react(String path, Event.Builder event) throws IOException {
    String text =
        "[lp:widget]\ncia_project = Widgets\ncia_server = http://127.0.0.1:"
            + hub.getAddress().getPort()
            + path;
    var config = Config.parse(text, Dirs.under(Path.of("unused")));
    new CiaReaction().react(event.build(), config.targets().get(0));
  }

  private static String at(String xml, String path) throws XPathExpressionException {
    return XPathFactory.newInstance()
        .newXPath()
        .evaluate(path, new InputSource(new StringReader(xml)));
  }
}
