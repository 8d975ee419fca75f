package io.tarmac4j.forge.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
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
import org.apache.camel.support.DefaultHeaderFilterStrategy;
import org.apache.camel.support.service.ServiceHelper;
import org.apache.hc.client5.http.classic.methods.HttpUriRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends one HTTP request, with no retry, redirect or cookie. The process shares one instance, made
 * on first use; it runs no thread, so there is nothing to close.
 */
final class CamelHttp {
  static final CamelHttp SHARED = new CamelHttp(Duration.ofSeconds(30));

  private static final Logger WIRE = LoggerFactory.getLogger("io.tarmac4j.http");
  private static final String ADDRESS = "TarmacAddress";
  private static final int MAX_LOGGED = 4000;

  private final CamelContext camel = new SimpleCamelContext();
  private final Map<String, HttpProducer> producers = new ConcurrentHashMap<>();

  CamelHttp(Duration timeout) {
    var http = new HttpComponent();
    http.setConnectTimeout(Math.min(10_000, timeout.toMillis()));
    http.setConnectionRequestTimeout(timeout.toMillis());
    http.setSoTimeout(timeout.toMillis());
    http.setResponseTimeout(timeout.toMillis());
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

  RestResponse send(RestRequest request) throws IOException {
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
    RestResponse response = response(request, exchange.getMessage());
    long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
    WIRE.debug(
        "{} -> {}, {} characters in {} ms",
        request,
        response.status(),
        response.body().length(),
        millis);
    // An OAuth exchange, which has no Authorization header, and a 401 have secrets in the body.
    if (WIRE.isTraceEnabled()
        && request.headers().containsKey("Authorization")
        && response.status() != 401) {
      WIRE.trace("sent: {}; received: {}", abridged(request.body()), abridged(response.body()));
    }
    return response;
  }

  private static String abridged(String body) {
    String start = body.length() > MAX_LOGGED ? body.substring(0, MAX_LOGGED) + "..." : body;
    return start.replaceAll("(token\"\\s*:\\s*\")[^\"]*", "$1***");
  }

  private static RestResponse response(RestRequest request, Message answer) {
    byte[] body = answer.getBody(byte[].class);
    Map<String, String> headers = new HashMap<>();
    answer
        .getHeaders()
        .forEach((name, value) -> headers.put(name.toLowerCase(Locale.ROOT), "" + value));
    return new RestResponse(
        request,
        Objects.requireNonNull(answer.getHeader(Exchange.HTTP_RESPONSE_CODE, Integer.class)),
        headers,
        body == null ? "" : new String(body, UTF_8));
  }

  private HttpProducer producer(String origin) {
    var endpoint = camel.getEndpoint(origin, HttpEndpoint.class);
    endpoint.setThrowExceptionOnFailure(false);
    // By default Camel drops standard headers such as Date from a response.
    var filter = new DefaultHeaderFilterStrategy();
    filter.setOutFilterStartsWith("Camel");
    filter.setInFilterStartsWith("Camel");
    endpoint.setHeaderFilterStrategy(filter);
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
