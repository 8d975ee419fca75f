package io.tarmac4j.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.testing.Programs;
import io.tarmac4j.model.testing.RouteTest;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.testing.Samples;
import io.tarmac4j.router.testing.Schemas;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Exchange;
import org.apache.camel.RoutesBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A router on a real broker, database and Git remote. The test plays the merger. */
abstract class RouterFixture extends RouteTest {
  static final String TARGET = TestForge.TARGET;
  static final String TOKEN = "the-http-token";
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir Path root;
  final int port = Programs.freePort();
  final List<Event> events = new CopyOnWriteArrayList<>();
  final List<String> forgeCalls = new CopyOnWriteArrayList<>();

  /** Approvals wait for this. */
  volatile CompletableFuture<Void> approvals = CompletableFuture.completedFuture(null);

  TestForge forge;
  Config config;
  Router router;

  StopCondition run() {
    return StopCondition.NEVER;
  }

  /** Lines for [Tarmac], and perhaps further sections. */
  String settings() {
    return "";
  }

  @Override
  protected RoutesBuilder[] createRouteBuilders() {
    forge = TestForge.create(root.resolve("remote"));
    String text =
        "[Tarmac]\nhttp_listen = 127.0.0.1:%d\nhttp_token = %s\npoll_interval = 3600\n%s\n%s";
    config =
        Config.parse(text.formatted(port, TOKEN, settings(), forge.section()), Dirs.under(root));
    router = new Router(config, forges(), Plugins.none(config), config.dirs().state(), run());
    var subscriber =
        new RouteBuilder() {
          @Override
          public void configure() {
            from(Addresses.EVENTS.from()).startupOrder(1).process(RouterFixture.this::hear);
          }
        };
    return new RoutesBuilder[] {subscriber, router.routes()};
  }

  private void hear(Exchange exchange) {
    Event event =
        Json.read(Schemas.check("event", exchange.getIn().getBody(String.class)), Event.class);
    assertThat(exchange.getIn().getHeader(Addresses.EVENT_TYPE)).isEqualTo(event.type().toString());
    events.add(event);
  }

  @AfterEach
  void stopRouter() {
    approvals.complete(null);
    context.stop();
    router.close();
  }

  /** The remote as the forge of git:gadget, where "secret" in a name makes a proposal private. */
  Forges forges() {
    return new Forges(
        target ->
            (Forge)
                Proxy.newProxyInstance(
                    Forge.class.getClassLoader(),
                    new Class<?>[] {Forge.class},
                    (proxy, method, arguments) -> {
                      forgeCalls.add(target.name() + " " + method.getName());
                      if (!target.name().equals(TARGET)) {
                        throw new ForgeException(
                            ForgeException.Kind.TRANSIENT, "it is unreachable");
                      } else if (method.getName().equals("approve")) {
                        approvals.join();
                      }
                      try {
                        return marked(method.invoke(forge.forge(), arguments));
                      } catch (InvocationTargetException e) {
                        throw e.getCause();
                      }
                    }));
  }

  private static Object marked(Object answer) {
    if (answer instanceof Proposal p) {
      return new Proposal(
          p.id(),
          p.url(),
          p.status(),
          p.source(),
          p.prerequisite(),
          p.commitMessage(),
          p.description(),
          p.proposer(),
          p.approval(),
          p.id().contains("secret"),
          p.mergedRevision());
    } else if (answer instanceof List<?> list) {
      return list.stream().map(RouterFixture::marked).toList();
    }
    return answer instanceof Optional<?> one ? one.map(RouterFixture::marked) : answer;
  }

  static ConditionFactory eventually() {
    return await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(20));
  }

  long calls(String call) {
    return forgeCalls.stream().filter(call::equals).count();
  }

  Event event(Event.Type type) {
    return eventually()
        .until(() -> events.stream().filter(e -> e.type() == type).findFirst(), Optional::isPresent)
        .orElseThrow();
  }

  void connectMerger() {
    send(Addresses.RESULTS, new Report.Heartbeat("m1", 1, List.of()));
  }

  void finish(Job job, Outcome outcome, String log) {
    send(Addresses.RESULTS, new Report.Finished("m1", TARGET, job.id(), outcome, log, 2000));
  }

  Job.Build nextBuild() {
    var build = (Job.Build) receive(Addresses.JOBS, Job.class);
    send(Addresses.RESULTS, new Report.Started("m1", TARGET, build.id()));
    return build;
  }

  void passAndLand(Job.Build build, String message) {
    finish(build, new Outcome.Passed(Samples.stack(build.changes())), "all passed");
    var land = (Job.Land) receive(Addresses.LANDS, Job.class);
    finish(land, Samples.landed(land.changes(), message), "");
  }

  void failBuild(Job.Build build, String log) {
    finish(
        build,
        new Outcome.Failed(Samples.stack(build.changes()), Finding.of("verify_command failed")),
        log);
  }

  /** Asks over HTTP; the fields are JSON with single quotes. */
  Reply ask(String fields) {
    String json = Schemas.check("request", "{" + fields.replace('\'', '"') + "}");
    String reply = post("/api/requests", json, "Authorization", "Bearer " + TOKEN).body();
    return Json.read(Schemas.check("reply", reply), Reply.class);
  }

  /** Lands a new branch by request, which leaves it queued. */
  Reply queue(String branch) {
    forge.propose(branch);
    return ask("'command':'land','target':'gadget','proposal':'" + branch + "'");
  }

  HttpResponse<String> get(String path, String... headers) {
    return call(HttpRequest.newBuilder(), path, headers);
  }

  HttpResponse<String> post(String path, String body, String... headers) {
    return call(
        HttpRequest.newBuilder().POST(HttpRequest.BodyPublishers.ofString(body)), path, headers);
  }

  private HttpResponse<String> call(HttpRequest.Builder request, String path, String... headers) {
    request.uri(URI.create("http://127.0.0.1:" + port + path)).timeout(Duration.ofMinutes(1));
    try {
      return HTTP.send(
          (headers.length == 0 ? request : request.headers(headers)).build(),
          HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
