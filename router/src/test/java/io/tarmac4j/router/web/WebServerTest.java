package io.tarmac4j.router.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Listen;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.testing.Programs;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

class WebServerTest {
  @Test
  void answers503UntilTheRoutesHaveStarted() throws Exception {
    int port = Programs.freePort();
    try (var camel = new DefaultCamelContext()) {
      WebServer.open(camel, new Listen("127.0.0.1", port));
      var request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/api/status")).build();
      var response = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());

      assertThat(response.statusCode()).isEqualTo(503);
      assertThat(response.headers().firstValue("Retry-After")).isPresent();
      assertThat(Json.read(response.body(), Reply.class))
          .isEqualTo(Reply.refused("the router is starting"));
      camel.start();
    }
  }
}
