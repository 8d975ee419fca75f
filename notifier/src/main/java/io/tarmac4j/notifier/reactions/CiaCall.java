package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Version;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.CiaProject;
import java.util.regex.Pattern;

/** The XML-RPC call that hands a hub one commit. Its only argument is itself XML. */
final class CiaCall {
  private static final Pattern NOT_XML =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}&&[^\\t\\n]]");

  private CiaCall() {}

  static String of(CiaProject project, Landing landing) {
    String argument = tag("value", text("string", message(project, landing)));
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        + tag(
            "methodCall", text("methodName", "hub.deliver"), tag("params", tag("param", argument)));
  }

  private static String message(CiaProject project, Landing landing) {
    return tag(
        "message",
        tag("generator", text("name", "Tarmac4J"), text("version", Version.number())),
        tag(
            "source",
            text("project", project.name()),
            text("module", project.module()),
            text("branch", landing.branch())),
        tag(
            "body",
            tag(
                "commit",
                text("revision", landing.commit()),
                text("author", landing.author().name()),
                text("log", Announcement.log(landing)),
                tag(
                    "files",
                    landing.files().stream().map(f -> text("file", f)).toArray(String[]::new)))));
  }

  private static String tag(String name, String... children) {
    return "<" + name + ">" + String.join("", children) + "</" + name + ">";
  }

  private static String text(String name, String text) {
    String legal = NOT_XML.matcher(text).replaceAll("");
    return tag(name, legal.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
  }
}
