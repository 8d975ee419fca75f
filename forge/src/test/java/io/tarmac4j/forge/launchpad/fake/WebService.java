package io.tarmac4j.forge.launchpad.fake;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.List;

/** Answers requests below the API root. */
record WebService(Site site, OAuth oauth, Pages pages) {

  Answer answer(Call call, String path) {
    FakePerson caller = oauth.caller(call);
    if (caller == null && (call.writes() || path.equals("people/+me"))) {
      throw new Refusal(401, "You need to be logged in to view this URL.");
    }
    if (!call.header("Accept").contains("application/json")) {
      return Answer.text(200, "<html>An XHTML representation</html>");
    }
    if (path.equals("people/+me")) {
      return Answer.at(303, caller.link());
    }
    Entry entry = site.find(path);
    if (entry == null) {
      return collection(call, path);
    }
    entry.checkReadable();
    var arguments = new Arguments(site, caller, call);
    String operation = call.operation();
    return switch (call.method()) {
      case "GET" ->
          result(operation.isEmpty() ? entry : entry.read(operation, arguments), call, path);
      case "POST" -> result(entry.write(operation, arguments), call, path);
      case "PATCH" -> patch(entry, call, caller);
      default -> throw new Refusal(405, "");
    };
  }

  private Answer collection(Call call, String path) {
    int slash = path.lastIndexOf('/');
    Entry owner = slash < 0 ? null : owner(path.substring(0, slash));
    List<? extends Entry> items =
        owner == null ? null : owner.collections().get(path.substring(slash + 1));
    if (items == null) {
      throw new Refusal(404, "Object: <Root>, name: '" + path + "'");
    }
    owner.checkReadable();
    if (owner instanceof FakePerson team) {
      team.checkListable(path.substring(slash + 1));
    }
    if (call.writes()) {
      throw new Refusal(405, "");
    }
    return result(items, call, path);
  }

  private Entry owner(String path) {
    String[] parts = path.split("/\\+ref/", 2);
    return parts.length == 2 && site.find(parts[0]) instanceof FakeRepository repository
        ? repository.ref(parts[1])
        : site.find(path);
  }

  private Answer result(Object value, Call call, String path) {
    if (value instanceof Answer answer) {
      return answer;
    } else if (value instanceof List<?> items) {
      return Answer.json(200, pages.page(items, call, site.api + path));
    }
    return Answer.json(200, value instanceof Entry entry ? entry.json() : value);
  }

  private static Answer patch(Entry entry, Call call, FakePerson caller) {
    if (!call.header("Content-Type").startsWith("application/json")) {
      throw new Refusal(415, "Expected a media type of application/json.");
    }
    String expected = call.header("If-Match");
    if (!expected.isEmpty() && !expected.equals(entry.json().get("http_etag"))) {
      throw new Refusal(412, "");
    }
    try {
      entry.patch(Arguments.JSON.readTree(call.body()), caller);
    } catch (JsonProcessingException e) {
      throw new Refusal(400, "Entity-body was not a well-formed JSON document.");
    }
    return Answer.json(209, entry.json());
  }
}
