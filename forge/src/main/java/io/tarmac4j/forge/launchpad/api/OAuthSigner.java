package io.tarmac4j.forge.launchpad.api;

import io.tarmac4j.forge.rest.Authorizer;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Signs requests. The file is read for each one, so new credentials need no restart. */
record OAuthSigner(Path file) implements Authorizer {
  private static final Pattern BAD_CREDENTIALS =
      Pattern.compile(
          "Unknown consumer|Unknown access token|Expired token|Unauthorized token|Invalid signature|Inactive account");

  @Override
  public RestRequest authorize(RestRequest request) {
    return request
        .with("Accept", "application/json")
        .with("Authorization", Credentials.read(file).header());
  }

  /** Only a person can renew a token. Any other 401 means a missing permission. */
  @Override
  public boolean renew(RestResponse unauthorized) {
    var reason = BAD_CREDENTIALS.matcher(unauthorized.message());
    if (reason.lookingAt()) {
      // Only the reason is quoted, because the rest of the message repeats the token.
      throw Credentials.unusable(
          "Launchpad no longer accepts the credentials in %s (%s)".formatted(file, reason.group()));
    }
    return false;
  }
}
