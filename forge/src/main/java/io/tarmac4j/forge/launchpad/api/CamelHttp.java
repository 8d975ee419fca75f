package io.tarmac4j.forge.launchpad.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.StartupSummaryLevel;
import org.apache.camel.component.http.HttpComponent;
import org.apache.camel.component.http.HttpEndpoint;
import org.apache.camel.component.http.HttpProducer;
import org.apache.camel.impl.engine.SimpleCamelContext;
import org.apache.camel.support.service.ServiceHelper;
import org.apache.hc.client5.http.classic.methods.HttpUriRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One HTTP exchange at a time, with no retry, redirect or cookie. The process has one of these,
 * made by its first request to Launchpad; it runs no thread, so there is nothing to close.
 */
final class CamelHttp {
  static final CamelHttp SHARED = new CamelHttp(Duration.ofSeconds(30));

  private static final Logger WIRE = LoggerFactory.getLogger("io.tarmac4j.http");
  private static final String ADDRESS = "TarmacAddress";
  private static final int LONGEST_LOGGED = 4000;

  private final CamelContext camel = new SimpleCamelContext();
  private final Map<String, HttpProducer> producers = new ConcurrentHashMap<>();

  CamelHttp(Duration patience) {
    var http = new HttpComponent();
    http.setConnectTimeout(Math.min(10_000, patience.toMillis()));
    http.setConnectionRequestTimeout(patience.toMillis());
    http.setSoTimeout(patience.toMillis());
    http.setResponseTimeout(patience.toMillis());
    http.setAutomaticRetriesDisabled(true);
    http.setRedirectHandlingDisabled(true);
    http.setCookieManagementDisabled(true);
    http.setUseSystemProperties(true);
    http.setCopyHeaders(false);
    http.setUserAgent("Tarmac4J");
    camel.disableJMX();
    camel.setStartupSummaryLevel(StartupSummaryLevel.Off);
    camel.addComponent("http", http);
    camel.addComponent("https", http);
    camel.start();
  }

  Response send(Request request) throws IOException {
    URI uri = request.uri();
    HttpProducer producer =
        producers.computeIfAbsent(uri.getScheme() + "://" + uri.getRawAuthority(), this::producer);
    Exchange exchange = producer.createExchange();
    exchange.setProperty(ADDRESS, uri);
    exchange.getIn().setHeader(Exchange.HTTP_METHOD, request.method());
    request.headers().forEach(exchange.getIn()::setHeader);
    exchange.getIn().setBody(request.body().isEmpty() ? null : request.body().getBytes(UTF_8));
    long start = System.nanoTime();
    try {
      producer.process(exchange);
    } catch (Exception e) {
      WIRE.debug("{} failed: {}", request, e.toString());
      throw e instanceof IOException fault ? fault : new IOException(e.toString(), e);
    }
    Response response = response(exchange.getMessage());
    long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
    WIRE.debug(
        "{} -> {}, {} characters in {} ms",
        request,
        response.status(),
        response.body().length(),
        millis);
    // Secrets travel in headers, in the unsigned OAuth exchange, and in the text of a 401.
    if (WIRE.isTraceEnabled()
        && request.headers().containsKey("Authorization")
        && response.status() != 401) {
      WIRE.trace("sent: {}; received: {}", abridged(request.body()), abridged(response.body()));
    }
    return response;
  }

  private static String abridged(String body) {
    return body.length() > LONGEST_LOGGED ? body.substring(0, LONGEST_LOGGED) + "..." : body;
  }

  private static Response response(Message answer) {
    byte[] body = answer.getBody(byte[].class);
    return new Response(
        Objects.requireNonNull(answer.getHeader(Exchange.HTTP_RESPONSE_CODE, Integer.class)),
        body == null ? "" : new String(body, UTF_8),
        header(answer, "Location"),
        header(answer, "Retry-After"),
        header(answer, "X-Lazr-OopsId"));
  }

  private static String header(Message answer, String name) {
    return Objects.toString(answer.getHeader(name), "");
  }

  private HttpProducer producer(String origin) {
    var endpoint = camel.getEndpoint(origin, HttpEndpoint.class);
    endpoint.setThrowExceptionOnFailure(false);
    var producer = new VerbatimProducer(endpoint);
    ServiceHelper.startService(producer);
    return producer;
  }

  /** Sends an address as it is. Camel would encode it again, and expand placeholders in it. */
  private static final class VerbatimProducer extends HttpProducer {
    VerbatimProducer(HttpEndpoint endpoint) {
      super(endpoint);
    }

    @Override
    protected HttpUriRequest createMethod(Exchange exchange) throws Exception {
      HttpUriRequest request = super.createMethod(exchange);
      request.setUri(exchange.getProperty(ADDRESS, URI.class));
      return request;
    }
  }
}
