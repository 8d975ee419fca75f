package io.tarmac4j.forge.standin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.testing.GitBackend;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hc.client5.http.utils.DateUtils;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.impl.bootstrap.HttpServer;
import org.apache.hc.core5.http.impl.bootstrap.ServerBootstrap;
import org.apache.hc.core5.http.io.SocketConfig;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.io.CloseMode;

/**
 * A stand-in's API and its Git over HTTP, on one loopback port. Handlers run one at a time, holding
 * the stand-in's lock. It is not the JDK's server, which puts the real time in {@code Date}.
 */
public final class SiteServer implements AutoCloseable {
  /** A call, its answer, and the pattern of its route, which is empty if it had none. */
  public record Exchange(Instant time, String route, ApiCall call, ApiAnswer answer) {}

  /** Stands around the routes. It may answer by itself, and may change what they answer. */
  public interface Filter extends BiFunction<ApiCall, Function<ApiCall, ApiAnswer>, ApiAnswer> {}

  private record Route(
      String method,
      String text,
      Pattern pattern,
      List<String> names,
      Function<ApiCall, ApiAnswer> handler) {}

  private static final Pattern VARIABLE = Pattern.compile("\\{(\\w+)(\\*?)}");
  private static final Pattern GIT =
      Pattern.compile("/(.*)\\.git(/(?:info/refs|git-upload-pack|git-receive-pack))");

  private final StandIn site;
  private final String prefix;
  private final String apiRoot;
  private final HttpServer server;
  private final List<Route> routes = new CopyOnWriteArrayList<>();
  private final List<Filter> filters = new CopyOnWriteArrayList<>();
  private final List<Exchange> log = new ArrayList<>();
  private final List<Instant> gitRequests = new ArrayList<>();
  private final List<Throwable> crashes = new CopyOnWriteArrayList<>();
  private final AtomicBoolean loseAnswer = new AtomicBoolean();
  volatile boolean down;

  SiteServer(StandIn site, String prefix, String apiRoot) {
    this.site = site;
    this.prefix = prefix;
    this.apiRoot = prefix + apiRoot;
    server =
        ServerBootstrap.bootstrap()
            .setLocalAddress(InetAddress.getLoopbackAddress())
            .setSocketConfig(SocketConfig.custom().setTcpNoDelay(true).build())
            .setRequestRouter(
                (head, context) -> (request, response, same) -> handle(request, response))
            .create();
    try {
      server.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The site's root, without a last slash. */
  public String url() {
    return "http://127.0.0.1:" + server.getLocalPort() + prefix;
  }

  /** The API's root, without a last slash. */
  public String apiUrl() {
    return "http://127.0.0.1:" + server.getLocalPort() + apiRoot;
  }

  /** Adds a route. In its path {@code {name}} is one segment, and {@code {name*}} one or more. */
  public void route(String method, String path, Function<ApiCall, ApiAnswer> handler) {
    List<String> names = VARIABLE.matcher(path).results().map(it -> it.group(1)).toList();
    String pattern =
        VARIABLE.matcher(path).replaceAll(it -> it.group(2).isEmpty() ? "([^/]+)" : "(.+)");
    routes.add(new Route(method, path, Pattern.compile(pattern), names, handler));
  }

  /** Adds a filter around those that are there. */
  public void filter(Filter filter) {
    filters.add(filter);
  }

  public void removeFilter(Filter filter) {
    filters.remove(filter);
  }

  /** Gives this answer to the next call that matches, perhaps after carrying it out. */
  public void failOnce(Predicate<ApiCall> matches, boolean carriedOut, ApiAnswer answer) {
    filter(
        new Filter() {
          @Override
          public ApiAnswer apply(ApiCall call, Function<ApiCall, ApiAnswer> next) {
            if (!matches.test(call)) {
              return next.apply(call);
            }
            removeFilter(this);
            if (carriedOut) {
              var unused = next.apply(call);
            }
            return answer;
          }
        });
  }

  /** Carries out the next push, but answers 503. */
  public void loseNextPushAnswer() {
    loseAnswer.set(true);
  }

  /** Every call to the API so far, oldest first. */
  public List<Exchange> log() {
    synchronized (site) {
      return List.copyOf(log);
    }
  }

  /** Whether the API has had a call that matches. */
  public boolean hasSeen(Predicate<ApiCall> matches) {
    return log().stream().map(Exchange::call).anyMatch(matches);
  }

  /** When each request of Git's came. */
  public List<Instant> gitRequests() {
    synchronized (site) {
      return List.copyOf(gitRequests);
    }
  }

  /** Stops the server, and throws if one of its handlers has. */
  @Override
  public void close() {
    server.close(CloseMode.IMMEDIATE);
    if (!crashes.isEmpty()) {
      throw new AssertionError("The stand-in failed", crashes.get(0));
    }
  }

  private void handle(ClassicHttpRequest request, ClassicHttpResponse response) throws IOException {
    byte[] body =
        request.getEntity() == null ? new byte[0] : EntityUtils.toByteArray(request.getEntity());
    String[] parts = (request.getPath() + "?").split("\\?", -1);
    var headers = new HashMap<String, String>();
    for (Header header : request.getHeaders()) {
      headers.put(header.getName().toLowerCase(Locale.ROOT), header.getValue());
    }
    boolean isApi = parts[0].startsWith(apiRoot + "/");
    String path =
        parts[0].startsWith(prefix) ? parts[0].substring((isApi ? apiRoot : prefix).length()) : "";
    var call =
        new ApiCall(
            request.getMethod(),
            path,
            parts[1],
            headers,
            isApi ? new String(body, UTF_8) : "",
            "",
            Map.of());
    Matcher git = GIT.matcher(path);
    if (!isApi && !down && git.matches()) {
      synchronized (site) {
        gitRequests.add(site.clock.instant());
      }
      GitBackend answer = site.repositories.serve(git.group(1), git.group(2), call, body);
      boolean lost = git.group(2).endsWith("receive-pack") && loseAnswer.getAndSet(false);
      send(
          response,
          lost ? 503 : answer.status(),
          answer.headers(),
          lost ? new byte[0] : answer.body());
    } else {
      ApiAnswer answer = down ? ApiAnswer.empty(500) : isApi ? answer(call) : ApiAnswer.empty(404);
      send(response, answer.status(), answer.headers(), answer.body().getBytes(UTF_8));
    }
  }

  private void send(
      ClassicHttpResponse response, int status, Map<String, String> headers, byte[] body) {
    response.setCode(status);
    response.setHeader("Date", DateUtils.formatStandardDate(site.clock.instant()));
    headers.forEach(response::setHeader);
    if (status != 204 && status != 304) {
      response.setEntity(new ByteArrayEntity(body, null));
    }
  }

  private ApiAnswer answer(ApiCall sent) {
    synchronized (site) {
      site.jobs.tick();
      if (!sent.isWrite()
          && !log.isEmpty()
          && log.get(log.size() - 1).call().toString().equals(sent.toString())) {
        site.clock.advance(site.waitTime);
      }
      var variables = new HashMap<String, String>();
      Route route = match(sent, variables);
      ApiCall call = sent.as(site.userOf(sent), variables);
      Function<ApiCall, ApiAnswer> chain = caught(route.handler());
      for (Filter filter : filters) {
        Function<ApiCall, ApiAnswer> inner = chain;
        chain = caught(it -> filter.apply(it, inner));
      }
      ApiAnswer answer = chain.apply(call);
      log.add(new Exchange(site.clock.instant(), route.text(), call, answer));
      return answer;
    }
  }

  private Route match(ApiCall call, Map<String, String> variables) {
    for (Route route : routes) {
      Matcher match = route.pattern().matcher(call.path());
      if (route.method().equals(call.method()) && match.matches()) {
        for (int i = 0; i < route.names().size(); i++) {
          variables.put(
              route.names().get(i),
              URLDecoder.decode(match.group(i + 1).replace("+", "%2B"), UTF_8));
        }
        return route;
      }
    }
    return new Route(call.method(), "", VARIABLE, List.of(), any -> site.fault(404));
  }

  private Function<ApiCall, ApiAnswer> caught(Function<ApiCall, ApiAnswer> handler) {
    return call -> {
      try {
        return handler.apply(call);
      } catch (ApiAnswer.Thrown thrown) {
        return thrown.answer;
      } catch (RuntimeException | AssertionError e) {
        crashes.add(e);
        return ApiAnswer.error(500, e.toString());
      }
    };
  }
}
