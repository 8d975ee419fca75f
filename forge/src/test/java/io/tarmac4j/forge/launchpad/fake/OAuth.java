package io.tarmac4j.forge.launchpad.fake;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** OAuth 1.0 with plain-text signatures: the exchange, and the check of each request. */
final class OAuth {
  private static final Pattern PARAMETER = Pattern.compile("(\\w+)=\"([^\"]*)\"");

  /** A request token or an access token. */
  static final class Token {
    final String key = UUID.randomUUID().toString();
    final String secret = "s3cr3t" + UUID.randomUUID().toString().replace("-", "");
    final String consumer;
    volatile FakePerson person;
    volatile boolean spent;

    Token(String consumer) {
      this.consumer = consumer;
    }

    Answer answer(String more) {
      return Answer.text(200, "oauth_token=" + key + "&oauth_token_secret=" + secret + more);
    }
  }

  private final Map<String, Token> requested = new ConcurrentHashMap<>();
  private final Map<String, Token> granted = new ConcurrentHashMap<>();

  Token issue(String consumer, FakePerson person) {
    var token = new Token(consumer);
    token.person = person;
    granted.put(token.key, token);
    return token;
  }

  void expireAll() {
    granted.values().forEach(token -> token.spent = true);
  }

  Answer exchange(Call call, String page) {
    if (!call.method().equals("POST")) {
      throw new Refusal(405, "");
    } else if (call.value("oauth_consumer_key").isEmpty()) {
      throw new Refusal(401, "");
    } else if (!call.value("oauth_signature_method").equals("PLAINTEXT")) {
      throw new Refusal(400, "");
    }
    return switch (page) {
      case "+request-token" -> requestToken(call);
      case "+access-token" -> accessToken(call);
      default -> throw new Refusal(404, "");
    };
  }

  private Answer requestToken(Call call) {
    if (!call.value("oauth_signature").equals("&")) {
      throw new Refusal(401, "");
    }
    var token = new Token(call.value("oauth_consumer_key"));
    requested.put(token.key, token);
    return call.header("Accept").equals("application/json")
        ? Answer.json(200, Map.of("oauth_token", token.key, "oauth_token_secret", token.secret))
        : token.answer("");
  }

  private Answer accessToken(Call call) {
    Token token = requested.get(call.value("oauth_token"));
    if (token == null || !token.consumer.equals(call.value("oauth_consumer_key"))) {
      throw new Refusal(401, "No request token specified.");
    } else if (!call.value("oauth_signature").equals("&" + token.secret)) {
      throw new Refusal(401, "Invalid OAuth signature.");
    } else if (token.spent) {
      throw new Refusal(403, "End-user refused to authorize request token.");
    } else if (token.person == null) {
      throw new Refusal(401, "Request token has not yet been reviewed. Try again later.");
    }
    requested.remove(token.key);
    return issue(token.consumer, token.person).answer("&lp.context=None");
  }

  /** What a person does on the page at this address; with nobody, the request is refused. */
  void review(String address, FakePerson person) {
    var page = new Call("GET", "", address.substring(address.indexOf('?') + 1), Map.of(), "");
    Token token = requested.get(page.value("oauth_token"));
    if (token.consumer.startsWith("System-wide: ") != address.contains("=DESKTOP_INTEGRATION")) {
      throw new IllegalArgumentException(
          "Desktop integration is for system-wide keys, and only they");
    }
    token.person = person;
    token.spent = person == null;
  }

  /** Who signed the request; null if nobody did, which Launchpad takes silently. */
  FakePerson caller(Call call) {
    var header = new HashMap<String, String>();
    for (var found = PARAMETER.matcher(call.header("Authorization")); found.find(); ) {
      header.put(found.group(1), URLDecoder.decode(found.group(2).replace("+", "%2B"), UTF_8));
    }
    if (header.getOrDefault("oauth_token", "").isEmpty()) {
      return null;
    }
    Token token = granted.get(header.get("oauth_token"));
    if (token == null) {
      throw new Refusal(401, "Unknown access token (" + header.get("oauth_token") + ").");
    } else if (!token.consumer.equals(header.get("oauth_consumer_key"))) {
      throw new Refusal(401, "Unknown consumer (" + header.get("oauth_consumer_key") + ").");
    } else if (token.spent) {
      throw new Refusal(401, "Expired token (" + token.key + ").");
    } else if (!"PLAINTEXT".equals(header.get("oauth_signature_method"))
        || !("&" + token.secret).equals(header.get("oauth_signature"))) {
      throw new Refusal(401, "Invalid signature.");
    }
    return token.person;
  }
}
