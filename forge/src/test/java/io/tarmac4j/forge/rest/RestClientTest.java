package io.tarmac4j.forge.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.launchpad.fake.FakeLaunchpad;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RestClientTest {
  private record Answer(int status, String body, List<String> headers) {}

  private record Call(String line, String token, String etag, String body) {}

  private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();
  private final List<Call> calls = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private String root;
  private RestClient client;
  private int token;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::serve);
    server.start();
    root = "http://127.0.0.1:" + server.getAddress().getPort() + "/api/";
    var renewing =
        new Authorizer() {
          @Override
          public RestRequest authorize(RestRequest request) {
            return request.with("Authorization", "t" + token);
          }

          @Override
          public boolean renew(RestResponse unauthorized) {
            token++;
            return true;
          }
        };
    client =
        new RestClient(
            new RestApi("Forge", URI.create(root), "forge_url", "X-Id"),
            renewing,
            new RetrySchedule(3, Duration.ofMillis(1), Duration.ofSeconds(50)));
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      calls.add(
          new Call(
              exchange.getRequestMethod() + " " + exchange.getRequestURI(),
              exchange.getRequestHeaders().getFirst("Authorization"),
              exchange.getRequestHeaders().getFirst("If-None-Match"),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
      Answer answer = answers.remove();
      for (String header : answer.headers()) {
        String[] pair = header.split(": ", 2);
        exchange.getResponseHeaders().add(pair[0], pair[1]);
      }
      byte[] body = answer.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private void answer(int status, String body, String... headers) {
    answers.add(new Answer(status, body, List.of(headers)));
  }

  private List<Integer> list() {
    var items = new ArrayList<Integer>();
    client.forEach("l", Paging.byLinkHeader("n", 2, ""), 9, item -> items.add(item.asInt()));
    return items;
  }

  @ParameterizedTest
  @ValueSource(ints = {408, 429, 502, 503, 504})
  void retriesATemporaryError(int status) {
    answer(status, "");
    answer(status, "");
    answer(200, "7");

    assertThat(client.json(client.get("a")).asInt()).isEqualTo(7);
  }

  @Test
  void givesUpWithTheServersMessageAndErrorId() {
    for (int i = 0; i < 3; i++) {
      answer(503, "{\n\"message\": \"Down\"}", "X-Id: e1");
    }

    assertThatThrownBy(() -> client.get("a"))
        .hasFieldOrPropertyWithValue("kind", ForgeException.Kind.TRANSIENT)
        .hasMessageEndingWith("/api/a: 503 Down (e1)");
    assertThat(calls).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "429|-|Retry-After: 3600",
        "429|-|Retry-After: Fri, 01 Jan 2100 00:00:00 GMT",
        "429|-|RateLimit-Remaining: 0;RateLimit-Reset: 4102444800",
        "403|-|X-RateLimit-Remaining: 0;X-RateLimit-Reset: 4102444800",
        "403|{\"message\": \"A secondary rate limit\"}|X-RateLimit-Remaining: 9"
      })
  void sendsNothingUntilARateLimitEnds(int status, String body, String headers) {
    answer(status, body, headers.split(";", -1));

    assertThatThrownBy(() -> client.get("a"))
        .hasFieldOrPropertyWithValue("kind", ForgeException.Kind.TRANSIENT);
    assertThatThrownBy(() -> client.get("b")).hasMessageContaining("rate limit lasts until");
    assertThat(calls).hasSize(1);
  }

  @Test
  void measuresARateLimitByTheServersClock() {
    answer(200, "");
    RestResponse real = client.get("a");
    var headers =
        Map.of(
            "date", "Thu, 01 Jan 1970 00:01:00 GMT",
            "ratelimit-remaining", "0",
            "ratelimit-reset", "90");

    assertThat(real.header("Date")).endsWith("GMT");
    assertThat(new RestResponse(real.request(), 429, headers, "").requestedWait()).hasSeconds(30);
  }

  @Test
  void aMissingPermissionIsPermanent() {
    answer(403, "No", "X-RateLimit-Remaining: 9");

    assertThatThrownBy(() -> client.find("a"))
        .hasFieldOrPropertyWithValue("kind", ForgeException.Kind.PERMANENT);
  }

  @Test
  void renewsCredentialsOnce() {
    answer(401, "");
    answer(401, "");

    assertThat(client.get("a").status()).isEqualTo(401);
    assertThat(calls).extracting(Call::token).containsExactly("t0", "t1");
  }

  @Test
  void followsLinksAndReusesUnchangedPagesExceptAFullLastOne() {
    String link = "Link: <%sl?p=9>; rel=\"last\", <%sl?p=2>; rel=\"next\"".formatted(root, root);
    answer(200, "[1,2]", "ETag: \"a\"", link);
    answer(200, "[3,4]", "ETag: \"b\"");
    assertThat(list()).containsExactly(1, 2, 3, 4);

    answer(304, "");
    answer(200, "[3,4]", "ETag: \"b\"", "Link: <" + root + "l?p=3>; rel=\"next\"");
    answer(200, "[5]");
    assertThat(list()).containsExactly(1, 2, 3, 4, 5);
    assertThat(calls).extracting(Call::etag).containsExactly(null, null, "\"a\"", null, null);
  }

  @Test
  void aListThatBreaksOffIsAnErrorAndNotAShortList() {
    answer(200, "[1,2]", "Link: <" + root + "l?p=2>; rel=\"next\"");
    answer(404, "");

    assertThatThrownBy(this::list).hasMessageContaining("broke off");
  }

  @Test
  void noLinkOrRedirectTakesTheTokenOutsideTheRoot() {
    answer(200, "[1]", "Link: <" + root + "../other>; rel=\"next\"");
    answer(301, "", "Location: /other");

    assertThatThrownBy(this::list).hasMessageContaining("outside forge_url");
    assertThatThrownBy(() -> client.get("a")).hasMessageContaining("outside forge_url");
    assertThatThrownBy(() -> client.send(RestRequest.of("DELETE", URI.create(root + "../x"))))
        .hasMessageContaining("outside forge_url");
    assertThat(calls).hasSize(2);
  }

  @Test
  void aWriteFollowsA307AndIsNotRetriedOnceUnwanted() {
    answer(307, "", "Location: b%2Fc");
    answer(502, "");
    var body = JsonNodeFactory.instance.objectNode().put("a", "é");

    assertThat(
            client.send(RestRequest.json("PUT", client.resolve("a"), body), () -> calls.size() < 2))
        .isEmpty();
    assertThat(calls).last().isEqualTo(new Call("PUT /api/b%2Fc", "t0", null, "{\"a\":\"é\"}"));
  }

  @Test
  void goesThroughTheProxyThatTheJvmNames() {
    Properties before = (Properties) System.getProperties().clone();
    try (var proxy = new FakeLaunchpad()) {
      System.setProperty("http.proxyHost", "127.0.0.1");
      System.setProperty("http.proxyPort", "" + URI.create(proxy.apiRoot()).getPort());
      System.setProperty("http.nonProxyHosts", "");

      client.get("a");

      assertThat(proxy.takeCalls()).hasSize(1);
      assertThat(calls).isEmpty();
    } finally {
      System.setProperties(before);
    }
  }

  @Test
  void aSilentServerTimesOut() throws IOException {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var request = RestRequest.of("GET", URI.create("http://127.0.0.1:" + silent.getLocalPort()));

      assertThatThrownBy(() -> new CamelHttp(Duration.ofMillis(200)).send(request))
          .isInstanceOf(SocketTimeoutException.class);
    }
  }
}
