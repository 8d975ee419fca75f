package io.tarmac4j.router.web.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/** Links between pages. All are relative, so that a proxy can put the dashboard under any path. */
public final class Hrefs {
  private Hrefs() {}

  public static String target(String name) {
    return "target?name=" + encoded(name);
  }

  public static String log(String job) {
    return "log?job=" + encoded(job);
  }

  public static String logText(String job) {
    return "log.txt?job=" + encoded(job);
  }

  public static String proposal(String target, String id) {
    return "proposal?target=" + encoded(target) + "&id=" + encoded(id);
  }

  public static String login(String page) {
    return "login?next=" + encoded(page);
  }

  /** That page if it is one of the dashboard's, and otherwise the first. */
  public static String own(String page) {
    return page.matches("(target|log|proposal|preview|week)\\?[!-~]*") ? page : "./";
  }

  public static String week(String target) {
    return "week?target=" + encoded(target);
  }

  public static String preview(String target, String proposal) {
    return "preview?target=" + encoded(target) + "&proposal=" + encoded(proposal);
  }

  /** Whether a forge's URL is one that a browser should follow. */
  public static boolean isWeb(@Nullable String url) {
    return url != null && url.matches("https?://.*");
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
