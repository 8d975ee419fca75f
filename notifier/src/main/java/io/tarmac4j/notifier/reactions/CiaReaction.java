package io.tarmac4j.notifier.reactions;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.chat.CiaProject;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Base64;
import java.util.Optional;
import java.util.Set;

/** Tells the target's {@code cia_server} of each landing. */
public final class CiaReaction implements Reaction {
  private static final int TIMEOUT_MILLIS = 20_000;
  private static final int MAX_ANSWER = 4096;
  private static final Set<Integer> TRANSIENT = Set.of(401, 403, 408, 429);

  @Override
  public void react(Event event, Target target) throws IOException {
    Optional<URI> server = target.find(Keys.CIA_SERVER);
    Landing landing = event.landing();
    if (server.isPresent() && landing != null && landing.byBot() && !event.isPrivate()) {
      try {
        post(server.get(), CiaCall.of(CiaProject.of(target), landing).getBytes(UTF_8));
      } catch (IOException e) {
        throw new IOException("cia_server " + server.get().getHost(), e);
      }
    }
  }

  private static void post(URI server, byte[] call) throws IOException {
    URI url = server.getPath().length() <= 1 ? server.resolve("/RPC2") : server;
    var http = (HttpURLConnection) url.toURL().openConnection();
    try {
      http.setConnectTimeout(TIMEOUT_MILLIS);
      http.setReadTimeout(TIMEOUT_MILLIS);
      http.setInstanceFollowRedirects(false);
      http.setRequestProperty("Content-Type", "text/xml; charset=UTF-8");
      if (server.getUserInfo() != null) {
        byte[] login = server.getUserInfo().getBytes(UTF_8);
        http.setRequestProperty(
            "Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
      }
      http.setDoOutput(true);
      http.getOutputStream().write(call);
      check(http);
    } finally {
      http.disconnect();
    }
  }

  private static void check(HttpURLConnection http) throws IOException {
    int status = http.getResponseCode();
    if (status >= 500 || TRANSIENT.contains(status)) {
      throw new IOException("HTTP " + status);
    }
    if (status / 100 != 2) {
      throw refusal("HTTP " + status);
    }
    String answer = new String(http.getInputStream().readNBytes(MAX_ANSWER), UTF_8);
    if (answer.contains("<fault>")) {
      throw refusal(TextStyle.oneLine(answer.replaceAll("(?:<[^>]*+>\\s*+)++", " ")));
    }
  }

  private static ForgeException refusal(String why) {
    return new ForgeException(ForgeException.Kind.PERMANENT, "cia_server refused: " + why);
  }
}
