package io.tarmac4j.router.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.router.ci.CiWatcher;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.intake.Poller;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.requests.RequestHandler;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.status.StatusCache;
import io.tarmac4j.router.store.StoreException;
import io.tarmac4j.router.web.dashboard.Dashboard;
import io.tarmac4j.router.web.dashboard.ForgeDetails;
import io.tarmac4j.router.web.dashboard.Hrefs;
import io.tarmac4j.router.web.dashboard.PageFilter;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.platform.http.vertx.HttpMessage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every path that the router serves. */
public final class HttpRoutes extends RouteBuilder {
  private static final Logger LOG = LoggerFactory.getLogger(HttpRoutes.class);

  private final Config config;
  private final AccessControl access;
  private final JsonApi api;
  private final Webhooks webhooks;
  private final ChecksApi checks;
  private final Metrics metrics;
  private final Dashboard dashboard;
  private final FormActions forms;

  public HttpRoutes(
      Forges forges,
      RouterCore core,
      StatusCache board,
      RequestHandler requests,
      Poller poller,
      CiWatcher ci,
      LongSupplier deadLetters) {
    this.config = core.config();
    this.access = new AccessControl(config);
    this.api = new JsonApi(core, board, requests);
    this.webhooks =
        new Webhooks(
            config,
            target -> {
              poller.soon(target);
              ci.soon(target);
            });
    this.checks = new ChecksApi(config, ci);
    this.metrics = new Metrics(config.targets(), board, poller, core.listeners(), deadLetters);
    this.dashboard =
        new Dashboard(config, board, core.store(), new ForgeDetails(forges), access.formKey());
    this.forms = new FormActions(config, api, requests, dashboard);
  }

  @Override
  public void configure() throws Exception {
    WebServer.open(getContext(), config.get(Keys.HTTP_LISTEN));

    get("/health", call -> api.health());
    get("/metrics", call -> access.reading(call, who -> metrics.scrape()));
    get("/api/status", call -> access.reading(call, who -> api.status(call, who)));
    post("/api/requests", call -> access.writing(call, () -> api.request(call)));
    post(ChecksApi.PATH, checks::receive);
    get("/api/status/text", call -> access.reading(call, who -> api.statusText(call, who)));
    for (ForgeProvider forge : ForgeProvider.all()) {
      post(Webhooks.path(forge), call -> webhooks.receive(forge, call));
    }

    page("/", (call, who) -> Optional.of(dashboard.overview(filter(call), who)));
    page("/target", (call, who) -> dashboard.target(call.parameter("name"), filter(call), who));
    page("/log", (call, who) -> dashboard.log(call.parameter("job"), call.parameter("from"), who));
    get("/log.txt", call -> access.reading(call, who -> logText(call.parameter("job"), who)));
    page(
        "/proposal",
        (call, who) -> dashboard.proposal(call.parameter("target"), call.parameter("id"), who));
    page("/week", (call, who) -> dashboard.week(call.parameter("target"), who));
    post("/action", call -> access.submitting(call, () -> forms.submit(call, access.user(call))));
    page(
        "/preview",
        (call, who) ->
            dashboard.preview(call.parameter("target"), call.parameter("proposal"), who));
    get("/login", call -> access.reading(call, who -> login(call, who)));
    asset("dashboard.css", "text/css");
    asset("dashboard.js", "text/javascript");
    asset("icon.svg", "image/svg+xml");
  }

  private void asset(String file, String type) throws IOException {
    try (InputStream in = Dashboard.class.getResourceAsStream(file)) {
      String text = new String(requireNonNull(in, file).readAllBytes(), UTF_8);
      get("/" + file, call -> WebResponse.of(200, type + "; charset=utf-8", text));
    }
  }

  private static PageFilter filter(WebRequest call) {
    return new PageFilter(call.parameter("q"));
  }

  private WebResponse logText(String job, Audience who) {
    return dashboard
        .logText(job, who)
        .map(text -> WebResponse.of(200, "text/plain; charset=utf-8", text))
        .orElseGet(() -> WebResponse.refusal(404, "there is no such log"));
  }

  private WebResponse login(WebRequest call, Audience who) {
    return who == Audience.TRUSTED
        ? WebResponse.page(303, "").with("Location", Hrefs.own(call.parameter("next")))
        : access.challenge();
  }

  private void page(String path, BiFunction<WebRequest, Audience, Optional<String>> render) {
    get(
        path,
        call -> access.reading(call, who -> pageOrMissing(render.apply(call, who), call, who)));
  }

  private WebResponse pageOrMissing(Optional<String> html, WebRequest call, Audience who) {
    String asked = call.request().uri().substring(1);
    return WebResponse.page(
        html.isPresent() ? 200 : 404, html.orElseGet(() -> dashboard.missing(asked, who)));
  }

  private void get(String path, Function<WebRequest, WebResponse> handler) {
    serve(this, "GET,HEAD", path, handler);
  }

  private void post(String path, Function<WebRequest, WebResponse> handler) {
    serve(this, "POST", path, handler);
  }

  static void serve(
      RouteBuilder routes, String methods, String path, Function<WebRequest, WebResponse> handler) {
    Function<WebRequest, WebResponse> checked =
        call ->
            List.of(methods.split(",")).contains(call.request().method().name())
                ? handler.apply(call)
                : WebResponse.refusal(405, "this path takes only " + methods)
                    .with("Allow", methods);
    routes
        .from("platform-http:" + path)
        .routeId("http " + path)
        .streamCache(false)
        .process(exchange -> respond((HttpMessage) exchange.getIn(), checked));
  }

  private static void respond(HttpMessage message, Function<WebRequest, WebResponse> handler) {
    Buffer body = message.getBody() instanceof Buffer buffer ? buffer : Buffer.buffer();
    WebResponse answer = answer(new WebRequest(message.getRequest(), body), handler);
    answer.headers().forEach(message.getResponse()::putHeader);
    // Camel would send the request's headers back.
    message.getHeaders().clear();
    message.setHeader(Exchange.HTTP_RESPONSE_CODE, answer.status());
    message.setHeader(Exchange.CONTENT_TYPE, answer.type());
    message.setBody(Buffer.buffer(answer.body()));
  }

  private static WebResponse answer(WebRequest call, Function<WebRequest, WebResponse> handler) {
    try {
      return handler.apply(call);
    } catch (MalformedException e) {
      return WebResponse.refusal(400, Formats.line(ErrorMessages.describe(e)));
    } catch (StoreException e) {
      LOG.debug("An HTTP call failed: {}", e.getMessage());
      return WebResponse.refusal(503, "the database is unavailable").with("Retry-After", "5");
    } catch (RuntimeException e) {
      LOG.error("An HTTP call failed: {}", ErrorMessages.describe(e));
      LOG.debug("It failed here", e);
      return WebResponse.refusal(500, "the router failed; its log says why");
    }
  }
}
