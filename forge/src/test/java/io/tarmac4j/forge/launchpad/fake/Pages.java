package io.tarmac4j.forge.launchpad.fake;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Cuts collections into pages, and only then drops what the caller may not see. */
final class Pages {
  volatile int largest = 300;

  Map<String, Object> page(List<?> all, Call call, String address) {
    int asked = number(call, "ws.size", 50);
    if (asked > 300) {
      throw new Refusal(400, "Maximum for \"ws.size\" parameter is 300.");
    }
    int size = Math.min(asked, largest);
    int start = Math.min(number(call, "ws.start", 0), all.size());
    int end = Math.min(start + size, all.size());
    String query = call.query().replaceAll("(^|&)(ws\\.size|ws\\.start|memo)=[^&]*", "");
    String base = address + "?" + (query.isEmpty() ? "" : query.replaceFirst("^&", "") + "&");

    var page = new LinkedHashMap<String, Object>();
    page.put("start", start);
    if (end < all.size() && !call.operation().isEmpty()) {
      page.put("total_size_link", base + "ws.show=total_size");
    } else {
      page.put("total_size", all.size());
    }
    if (end < all.size()) {
      page.put(
          "next_collection_link", base + "ws.size=" + size + "&memo=" + end + "&ws.start=" + end);
    }
    page.put(
        "entries",
        all.subList(start, end).stream()
            .map(Entry.class::cast)
            .filter(Entry::visible)
            .map(Entry::json)
            .toList());
    return page;
  }

  private static int number(Call call, String name, int otherwise) {
    return call.value(name).isEmpty() ? otherwise : Integer.parseInt(call.value(name));
  }
}
