package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes the addresses of remotes out of replies, into which git's and forges' errors put them. */
final class RemoteAddresses {
  private static final String HIDDEN = "(remote)";

  /** A URL, or an address in the form of scp. A Matrix id such as @a:b has nothing before its @. */
  private static final Pattern ADDRESS =
      Pattern.compile("(\\b[a-z][a-z+]*://|[\\w.-]+@[\\w.-]+:(?!\\s))[^\\s'\"<>]*[^\\s'\"<>.,:;)]");

  private static final Pattern HOST =
      Pattern.compile("(?:[a-z]+://)?(?:[^/]*@)?(\\[[^]]+]|[^/:]+)[:/].*");

  private final List<Pattern> configured = new ArrayList<>();

  RemoteAddresses(Config config) {
    config.targets().stream()
        .flatMap(target -> target.find(Keys.URL).stream())
        .map(url -> url.replaceFirst("^file://", ""))
        .sorted(Comparator.comparing(String::length).reversed())
        .forEach(
            url -> {
              Matcher host = HOST.matcher(url);
              if (url.startsWith("/")) {
                configured.add(Pattern.compile(Pattern.quote(url) + "[\\w/-]*"));
              } else if (host.matches()) {
                String name = Pattern.quote(host.group(1).replaceAll("[\\[\\]]", ""));
                String rest = "(:\\d+| port \\d+|:(?=\\S*(/|\\.git))[\\w./~-]+)?";
                configured.add(
                    Pattern.compile("(?<![\\w:./-])" + name + rest + "(?![\\w/-]|[:.]\\w)"));
              }
            });
  }

  /** The reply without addresses, except for URLs that were in the question. */
  String hide(String reply, String question) {
    var text = new StringBuilder();
    Matcher address = ADDRESS.matcher(reply);
    int end = 0;
    while (address.find()) {
      text.append(hideConfigured(reply.substring(end, address.start())));
      text.append(question.contains(address.group()) ? address.group() : HIDDEN);
      end = address.end();
    }
    return text + hideConfigured(reply.substring(end));
  }

  private String hideConfigured(String text) {
    String clean = text;
    for (Pattern remote : configured) {
      clean = remote.matcher(clean).replaceAll(HIDDEN);
    }
    return clean;
  }
}
