package io.tarmac4j.forge.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tarmac4j.forge.git.GitCommand;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** What {@code git http-backend} answers to one request. */
@SuppressWarnings("ArrayRecordComponent")
public record GitBackend(int status, Map<String, String> headers, byte[] body) {
  /** Runs it. The service is the end of the path, such as {@code /info/refs}. */
  public static GitBackend answer(
      Path repository,
      String method,
      String service,
      String query,
      UnaryOperator<String> header,
      byte[] body) {
    byte[] output =
        GitCommand.in(repository.getParent())
            .asUser(System.getenv())
            .env("GIT_CONFIG_GLOBAL", "/dev/null")
            .env("GIT_PROJECT_ROOT", repository.toString())
            .env("GIT_HTTP_EXPORT_ALL", "1")
            .env("PATH_INFO", service)
            .env("QUERY_STRING", query)
            .env("REQUEST_METHOD", method)
            .env("REMOTE_USER", "someone")
            .env("CONTENT_TYPE", header.apply("Content-Type"))
            .env("CONTENT_LENGTH", Integer.toString(body.length))
            .env("HTTP_CONTENT_ENCODING", header.apply("Content-Encoding"))
            .env("HTTP_GIT_PROTOCOL", header.apply("Git-Protocol"))
            .input(body)
            .run("http-backend")
            .bytes();
    String text = new String(output, ISO_8859_1);
    int end = text.indexOf("\r\n\r\n");
    var headers = new HashMap<String, String>();
    text.substring(0, end)
        .lines()
        .map(it -> it.split(": ", 2))
        .forEach(it -> headers.put(it[0], it[1]));
    String status = headers.remove("Status");
    return new GitBackend(
        status == null ? 200 : Integer.parseInt(status.substring(0, 3)),
        headers,
        Arrays.copyOfRange(output, end + 4, output.length));
  }
}
