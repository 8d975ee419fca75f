package io.tarmac4j.forge.standin;

import io.tarmac4j.model.Sha256;
import java.util.List;

/** The page of a list that a call asks for. */
public record Pages<T>(List<T> items, int number, boolean hasNext) {
  public static final int LARGEST = 100;

  public static <T> Pages<T> of(ApiCall call, List<T> all, int defaultSize) {
    int size = Math.min(LARGEST, Integer.parseInt(call.parameter("per_page", "" + defaultSize)));
    int number = Integer.parseInt(call.parameter("page", "1"));
    return new Pages<>(
        all.stream().skip((number - 1L) * size).limit(size).toList(),
        number,
        all.size() > number * size);
  }

  /** Adds the Link header, if there is a next page. {@code address} has no query. */
  public ApiAnswer linked(ApiAnswer answer, String address, ApiCall call) {
    String query = call.query().replaceAll("(^|&)page=\\d+", "");
    return hasNext
        ? answer.with("Link", "<%s?%s&page=%d>; rel=\"next\"".formatted(address, query, number + 1))
        : answer;
  }

  /** Adds an ETag to a successful read, or answers 304 if the caller has that one. */
  public static ApiAnswer tagged(ApiCall call, ApiAnswer answer) {
    if (call.isWrite() || answer.status() != 200) {
      return answer;
    }
    String tag = "W/\"" + Sha256.of(List.of(answer.body())) + "\"";
    return (tag.equals(call.header("If-None-Match")) ? ApiAnswer.empty(304) : answer)
        .with("ETag", tag);
  }
}
