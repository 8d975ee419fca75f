package io.tarmac4j.router.web;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.router.ci.CiWatcher;
import org.apache.camel.builder.RouteBuilder;

/** The only path that {@code tarmac merge} serves, so that a CI can post its results to cron. */
public final class ChecksRoutes extends RouteBuilder {
  private final Config config;
  private final CiWatcher ci;

  public ChecksRoutes(Config config, CiWatcher ci) {
    this.config = config;
    this.ci = ci;
  }

  @Override
  public void configure() throws Exception {
    WebServer.open(getContext(), config.get(Keys.HTTP_LISTEN));
    HttpRoutes.serve(this, "POST", ChecksApi.PATH, new ChecksApi(config, ci)::receive);
  }
}
