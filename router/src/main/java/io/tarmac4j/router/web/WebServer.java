package io.tarmac4j.router.web;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Listen;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.component.platform.http.PlatformHttpComponent;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpEngine;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;

/** The server behind Camel's platform-http: small, bounded, and with headers for every answer. */
final class WebServer extends VertxPlatformHttpServer {
  static final int THREADS = 32;
  static final long MAX_BODY = 4 * 1024 * 1024;

  private static final String POLICY =
      "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          POLICY,
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store");

  private final Listen listen;

  private WebServer(Listen listen) {
    super(settings(listen));
    this.listen = listen;
  }

  /** Listens from now until the context stops. */
  static void open(CamelContext context, Listen listen) throws Exception {
    var port = new WebServer(listen);
    port.setCamelContext(context);
    port.start();
    context.addService(port);
    var component = new PlatformHttpComponent();
    component.setEngine(new VertxPlatformHttpEngine());
    context.addComponent("platform-http", component);
  }

  private static VertxPlatformHttpServerConfiguration settings(Listen listen) {
    var settings = new VertxPlatformHttpServerConfiguration();
    settings.setBindHost(listen.host().replaceAll("[\\[\\]]", ""));
    settings.setBindPort(listen.port());
    settings.setMaxBodySize(MAX_BODY);
    settings.getBodyHandler().setHandleFileUploads(false);
    settings.getBodyHandler().setPreallocateBodyBuffer(false);
    return settings;
  }

  @Override
  protected Vertx createVertxInstance() {
    var noFiles =
        new FileSystemOptions().setClassPathResolvingEnabled(false).setFileCachingEnabled(false);
    return Vertx.vertx(
        new VertxOptions()
            .setEventLoopPoolSize(1)
            .setInternalBlockingPoolSize(1)
            .setWorkerPoolSize(THREADS)
            // A busy machine or a slow forge is no cause for stack traces in the log.
            .setBlockedThreadCheckInterval(Duration.ofDays(1).toMillis())
            .setFileSystemOptions(noFiles));
  }

  @Override
  protected void initializeServer() {
    super.initializeServer();
    var paths =
        VertxPlatformHttpRouter.lookup(
            getCamelContext(), VertxPlatformHttpRouter.getRouterNameFromPort(listen.port()));
    paths.route().handler(this::prepare).failureHandler(WebServer::refuse);
    paths
        .route()
        .last()
        .handler(call -> send(call, WebResponse.refusal(404, "there is no such path")));
  }

  @Override
  protected void startServer() throws Exception {
    try {
      super.startServer();
    } catch (RuntimeCamelException e) {
      throw new RuntimeCamelException(
          "cannot listen on %s: %s. Stop what has that port, or set http_listen"
              .formatted(listen, ErrorMessages.describe(requireNonNullElse(e.getCause(), e))));
    }
  }

  private void prepare(RoutingContext call) {
    // A signature is over the bytes as they came, and curl calls any body a form: decode none.
    call.request().headers().remove("Content-Type");
    call.response().headers().addAll(HEADERS);
    // The port opens before the routes start, and closes after they stop.
    if (getCamelContext().isStarted()) {
      call.next();
    } else {
      String why = getCamelContext().isStopping() ? "stopping" : "starting";
      send(call, WebResponse.refusal(503, "the router is " + why).with("Retry-After", "2"));
    }
  }

  private static void refuse(RoutingContext call) {
    if (call.response().ended() || call.response().closed()) {
      return;
    }
    int status = call.statusCode() < 0 ? 400 : call.statusCode();
    call.response().setStatusCode(status);
    String why =
        status == 413
            ? "a body may have at most " + MAX_BODY + " bytes"
            : call.response().getStatusMessage().toLowerCase(Locale.ROOT);
    send(call, WebResponse.refusal(status, why));
  }

  private static void send(RoutingContext call, WebResponse answer) {
    call.response().setStatusCode(answer.status()).headers().addAll(answer.headers());
    var unused = call.response().putHeader("Content-Type", answer.type()).end(answer.body());
  }
}
